import type { Env } from '../../io/env.ts';
import { Refusal } from '../../io/errors.ts';
import { runProgram } from '../../io/program.ts';
import { clip } from '../../io/text.ts';
import type { Ticket } from './tickets.ts';

interface Place {
  cwd: string;
  env: Env;
}

function gh({ cwd, env }: Place, args: string[], input?: string): string {
  const result = runProgram('gh', args, { cwd, env, input, timeoutMs: 60_000 });
  if (result.missing)
    throw new Refusal('The GitHub CLI, gh, is not installed (https://cli.github.com).');
  if (!result.ok)
    throw new Refusal(`gh ${args.slice(0, 2).join(' ')} failed: ${result.stderr.trim()}`);
  return result.stdout.trim();
}

const MAX_BODY = 6000;

export function fetchTicket(
  place: Place,
  { kind, url, number, repository, ref }: Ticket,
): Record<'title' | 'state' | 'url' | 'body', string> {
  if (kind === 'jira')
    throw new Refusal(
      `${ref} is a Jira key. Read it with a Jira MCP server; there is no other way to it.`,
    );
  const target = url ? [url] : [String(number), ...(repository ? [`--repo=${repository}`] : [])];
  const ticket = JSON.parse(gh(place, [kind, 'view', ...target, '--json=title,state,url,body']));
  return { ...ticket, body: clip(ticket.body ?? '', MAX_BODY) };
}

interface PullRequest {
  url: string;
  body: string;
  isDraft: boolean;
  state: string;
}

function openPullRequest(place: Place): PullRequest | undefined {
  try {
    const found: PullRequest = JSON.parse(
      gh(place, ['pr', 'view', '--json=url,body,isDraft,state']),
    );
    return found.state === 'OPEN' ? found : undefined;
  } catch (error) {
    if (error instanceof Refusal && /no (open )?pull requests? found/i.test(error.message))
      return undefined;
    throw error;
  }
}

export interface Proposal {
  title: string;
  /** Gets the description that is there now. */
  body(existing: string): string;
  base?: string;
  ready?: boolean;
}

/** Opens a pull request for the current branch, or updates the open one, whose title people may have chosen and is kept. */
export function savePullRequest(
  place: Place,
  { title, body, base, ready }: Proposal,
): { url: string; created: boolean } {
  const existing = openPullRequest(place);
  const shared = ['--body-file=-', ...(base ? [`--base=${base}`] : [])];
  if (!existing) {
    const output = gh(
      place,
      ['pr', 'create', `--title=${title}`, ...shared, ...(ready ? [] : ['--draft'])],
      body(''),
    );
    return { url: output.split('\n').at(-1) ?? '', created: true };
  }
  gh(place, ['pr', 'edit', ...shared], body(existing.body));
  if (ready && existing.isDraft) gh(place, ['pr', 'ready']);
  return { url: existing.url, created: false };
}
