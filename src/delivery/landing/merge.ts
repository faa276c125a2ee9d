import type { Checkout } from '../../git/commits/branch.ts';
import { placeOf } from '../../git/commits/staging.ts';
import { gh, repositoryName } from '../../git/remotes/github.ts';
import { fetchBranch, trackingRef } from '../../git/remotes/remotes.ts';
import { commitNamed, gitText } from '../../git/run.ts';
import { messageOf, Refusal } from '../../io/errors.ts';
import type { Subject } from './queries.ts';
import { type Method, standingOf } from './standing.ts';
import type { Status } from './status.ts';

interface MergeRequest {
  method?: Method;
  /** In spite of the status's concerns. */
  anyway?: boolean;
}

function methodFor({ methods }: Status, wanted: Method | undefined): Method {
  const [only, another] = methods;
  const method = wanted ?? (another ? undefined : only);
  if (method && methods.includes(method)) return method;
  throw new Refusal(
    `Nothing was merged. The repository allows ${methods.join(', ')}: pass the user's choice as --method.`,
  );
}

/** Merges exactly the commit that the status is about. False when it went into a merge queue. */
export function mergePullRequest(subject: Subject, status: Status, request: MergeRequest): boolean {
  const { state, blockers, concerns, head } = status;
  if (state === 'MERGED' && concerns.length === 0) return true;
  if (blockers.length > 0)
    throw new Refusal(['Nothing was merged.', ...blockers, ...concerns].join(' '));
  if (concerns.length > 0 && !request.anyway)
    throw new Refusal(
      `Nothing was merged. ${concerns.join(' ')} If the user wants it merged as it is, pass --anyway.`,
    );

  const { place, into, number } = subject;
  const method = status.mergeQueue ? [] : [`--${methodFor(status, request.method)}`];
  const how = [...method, `--match-head-commit=${head}`];
  gh(place, ['pr', 'merge', String(number), `--repo=${repositoryName(into)}`, ...how]);
  return standingOf(subject).state === 'MERGED';
}

/** Switches to the base and brings it up to date, by no force. Returns what went wrong, if anything. */
export function returnToBase(checkout: Checkout, remote: string, base: string): string | undefined {
  const place = placeOf(checkout);
  const tracking = trackingRef(remote, base);
  const isFetched = fetchBranch(checkout, remote, base);
  try {
    const isLocal = commitNamed(place, `refs/heads/${base}`);
    gitText(place, ['switch', '-q', ...(isLocal ? ['--', base] : ['-c', base, tracking])]);
    if (!isFetched) return `${base} could not be fetched from ${remote}. Pull it.`;
    gitText(place, ['merge', '-q', '--ff-only', tracking]);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
