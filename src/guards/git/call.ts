import type { Shell } from '../shell/shell.ts';
import { ended, type State, type Status, UNKNOWN } from '../shell/state.ts';
import type { Repo } from './repo.ts';

/** Something that a command does, on which a guard has a say. */
export interface Effect {
  does: 'commits to' | 'pushes to' | 'moves' | 'creates' | 'skips hooks' | 'merges';
  /** May be unknown, wholly or in part. */
  branch: string;
  /** What to base the advice on: a commit's message, a push's own branch, or the hooks' names. */
  hint?: string;
  /** Whether a push goes to a remote that has no branch yet. Asked only when it matters. */
  isFirstPush?: () => boolean;
  /** For a new branch: the names that the repository and its remotes have. */
  existingNames?: () => string[];
}

/** One git subcommand being followed. */
export interface Call {
  /** After the subcommand's name. */
  args: string[];
  /** After any `-C`. */
  cwd: string;
  repo: Repo;
  shell: Shell;
  report(effect: Effect): void;
}

export type Subcommand = (call: Call) => State[];

export const finish = ({ repo }: Call, status: Status = 'unknown', output = UNKNOWN): State[] => [
  ended(repo.state, status, output),
];

/** Makes a change that succeeds, fails, or (when `succeeds` is undefined) may do either. */
export function attempt(call: Call, succeeds: boolean | undefined, change: () => void): State[] {
  const failed = finish(call, 'failed');
  if (succeeds === false) return failed;
  change();
  return succeeds ? finish(call, 'ok') : [...finish(call, 'ok'), ...failed];
}

export const shortName = (ref: string): string => ref.replace(/^(refs\/)?heads\//, '');

/** The branch's own copy on a remote. Taking commits from there is a pull by other means. */
export function isOwnUpstream(repo: Repo, branch: string, revision: string): boolean {
  if (revision === 'FETCH_HEAD' || /@\{(u|upstream|push)\}$/i.test(revision)) return true;
  if (repo.remotes.includes(revision)) return true;
  const nameOnRemote = repo.remoteBranch(revision)?.[1];
  return nameOnRemote === branch || nameOnRemote === 'HEAD';
}

/** Reports that a branch is set to `revision`, unless that is its own history or its copy on a remote. */
export function reportMove({ repo, report }: Call, branch: string, revision: string): void {
  const [start = ''] = revision.split(/[~^]|@\{(?!-)/);
  const base = ['HEAD', '@', ''].includes(start) ? repo.head : shortName(start);
  if (base !== branch && !isOwnUpstream(repo, branch, start)) report({ does: 'moves', branch });
}

/** Reports a new branch, unless a remote already has the name, and records it. */
export function createBranch(call: Call, branch: string, start = 'HEAD'): void {
  const { repo } = call;
  const upstream = repo.remoteBranch(start);
  if (repo.hasBranch(branch)) reportMove(call, branch, start);
  else if (upstream?.[1] !== branch && !repo.remoteWith(branch))
    call.report({ does: 'creates', branch });
  // With no commit to point at, a branch is only a name in HEAD.
  if (start && (start !== 'HEAD' || !repo.head || repo.hasBranch(repo.head) !== false)) {
    repo.setRef(`refs/heads/${branch}`, true);
  }
  if (upstream && !call.args.includes('--no-track')) repo.setUpstream(branch, upstream);
}
