import { jobLog } from '../../git/remotes/github.ts';
import { messageOf } from '../../io/errors.ts';
import { oneLine } from '../../io/text.ts';
import { harmless, tailOf } from './foreign-text.ts';
import { allPages, askRepository, PAGE_INFO, type Page, type Subject } from './queries.ts';

export interface Check {
  name: string;
  state: 'passed' | 'failed' | 'pending' | 'skipped';
  required: boolean;
  url?: string;
  /** Of a failed check: the tail of its log, or else what it reported. */
  log?: string;
}

/** A check run, or a commit status from an older kind of service. */
interface Context {
  isRequired: boolean;
  name?: string;
  conclusion?: string | null;
  startedAt?: string | null;
  detailsUrl?: string | null;
  title?: string | null;
  summary?: string | null;
  checkSuite?: { workflowRun: { event: string; workflow: { name: string } } | null };
  context?: string;
  state?: string;
  targetUrl?: string | null;
  description?: string | null;
}

interface Answer {
  pullRequest: {
    commits: { nodes: { commit: { statusCheckRollup: { contexts: Page<Context> } | null } }[] };
  };
}

const CHECKS = `pullRequest(number: $number) {
  commits(last: 1) { nodes { commit { statusCheckRollup {
    contexts(first: 100, after: $endCursor) {
      nodes {
        __typename
        ... on CheckRun {
          name conclusion startedAt detailsUrl title summary
          isRequired(pullRequestNumber: $number)
          checkSuite { workflowRun { event workflow { name } } }
        }
        ... on StatusContext {
          context state targetUrl description
          isRequired(pullRequestNumber: $number)
        }
      }
      ${PAGE_INFO}
    }
  } } } }
}`;

const STATES: Record<string, Check['state']> = {
  SUCCESS: 'passed',
  NEUTRAL: 'skipped',
  SKIPPED: 'skipped',
  PENDING: 'pending',
  EXPECTED: 'pending',
};

const stateOf = ({ conclusion, state }: Context): Check['state'] =>
  STATES[conclusion || state || 'PENDING'] ?? 'failed';

function nameOf({ name, context, checkSuite }: Context): string {
  const workflow = checkSuite?.workflowRun?.workflow.name;
  return oneLine(harmless([workflow, name ?? context].filter(Boolean).join(' / ')));
}

/** A job that ran again is listed once for each run. One that has not started is the newest. */
function latestRuns(contexts: Context[]): Context[] {
  const startOf = ({ startedAt }: Context) => startedAt ?? '9999';
  const keyOf = (one: Context) => `${nameOf(one)} ${one.checkSuite?.workflowRun?.event}`;
  const oldestFirst = contexts.toSorted((a, b) => startOf(a).localeCompare(startOf(b)));
  return [...new Map(oldestFirst.map((one) => [keyOf(one), one])).values()];
}

function logOf({ place, into }: Subject, context: Context): string {
  const { title, summary, description, detailsUrl } = context;
  const reported = [title, summary, description].filter(Boolean).join('\n');
  const job = /\/actions\/runs\/\d+\/jobs?\/(\d+)/.exec(detailsUrl ?? '')?.[1];
  if (!job) return tailOf(reported);

  try {
    return tailOf(jobLog(place, into, job));
  } catch (error) {
    // Logs expire, and the rest of the status is still worth having.
    return tailOf(`${reported}\nThe log could not be read: ${messageOf(error)}`.trim());
  }
}

/** The checks of the pull request's latest commit. */
export function checksOf(subject: Subject): Check[] {
  const page = (cursor?: string) => {
    const { commits } = askRepository<Answer>(subject, CHECKS, cursor).pullRequest;
    return commits.nodes[0]?.commit.statusCheckRollup?.contexts;
  };
  return latestRuns(allPages(page(), page)).map((context) => {
    const state = stateOf(context);
    return {
      name: nameOf(context),
      state,
      required: Boolean(context.isRequired),
      url: context.detailsUrl ?? context.targetUrl ?? undefined,
      log: state === 'failed' ? logOf(subject, context) : undefined,
    };
  });
}
