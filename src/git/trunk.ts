import { TRUNKS } from '../config/trunks.ts';
import { Refusal } from '../io/errors.ts';
import { askGit, currentBranch, type Repository } from './repository.ts';

/** A remote's default branch is a trunk whatever it is called. `except` leaves a local branch out. */
export function mergeBaseWithTrunk(
  { root }: Repository,
  commit: string,
  except?: string,
): string | undefined {
  const local = TRUNKS.filter((name) => name !== except).map((name) => `refs/heads/${name}`);
  const remote = TRUNKS.map((name) => `refs/remotes/*/${name}`);
  const tipsOf = (patterns: string[]) =>
    askGit(root, 'for-each-ref', '--format=%(objectname) %(symref)', ...patterns)?.split('\n') ??
    [];
  // A clone of a checkout takes whatever was checked out there for the default.
  const isOwnUpstream = (tip: string) => except !== undefined && tip.endsWith(`/${except}`);
  const named = tipsOf([...local, ...remote]).filter(Boolean);
  const defaults = tipsOf(['refs/remotes/*/HEAD']).filter(
    (tip) => tip && (named.length === 0 || (except !== undefined && !isOwnUpstream(tip))),
  );
  const tips = [...named, ...defaults].map((tip) => tip.split(' ')[0] ?? '');
  return tips.length > 0 ? askGit(root, 'merge-base', commit, ...tips) : undefined;
}

/** Where a commit left the trunk. Undefined on the trunk itself. */
export function forkPoint(repository: Repository, commit = 'HEAD'): string | undefined {
  const branch = currentBranch(repository) ?? '';
  return TRUNKS.includes(branch) ? undefined : mergeBaseWithTrunk(repository, commit, branch);
}

export const isShallow = (root: string): boolean =>
  askGit(root, 'rev-parse', '--is-shallow-repository') === 'true';

export const DEEPEN =
  'This clone is shallow. Run `git fetch --unshallow`, or check out with `fetch-depth: 0`.';

/** The commit at which `head` left `base`. */
export function branchPoint(root: string, base: string, head = 'HEAD'): string {
  const named = ['', 'origin/'].map((prefix) =>
    askGit(root, 'rev-parse', '-q', '--verify', '--end-of-options', `${prefix}${base}^{commit}`),
  );
  const commit = named.find(Boolean);
  const point = commit && askGit(root, 'merge-base', commit, head);
  if (point) return point;
  const fault = commit
    ? `${base} and HEAD share no history here.`
    : `There is no commit ${base} in this clone. Fetch it first.`;
  throw new Refusal(isShallow(root) ? `${fault} ${DEEPEN}` : fault);
}
