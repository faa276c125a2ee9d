/** Tracked files are overwritten, from `source` or else from the index. No paths means all. */
export interface Overwrite {
  kind: 'overwrite';
  paths: string[];
  source?: string;
}

/** `git clean` with these options and paths. */
export interface Clean {
  kind: 'clean';
  options: string[];
  paths: string[];
}

/** A ref, or a detached `HEAD`, is deleted or set to `target`. */
export interface LeaveCommits {
  kind: 'leave commits';
  ref: string;
  target?: string;
  /** Their changes stay in the files, as after `reset --soft`. */
  keepsChanges?: boolean;
}

/** What a git command may destroy, going by its words alone. Any text may be unknown. */
export type Discard =
  | Overwrite
  | Clean
  | LeaveCommits
  | { kind: 'drop stash'; entry?: string; keepsChanges?: boolean }
  | { kind: 'replace paths'; paths: string[] }
  | { kind: 'remove worktree'; path: string; forced: boolean }
  | { kind: 'reset submodules' }
  /** Loses nothing, but changes what a later command of the line finds to discard. */
  | { kind: 'shuffle'; into: 'index' | 'untracked' | 'stash' };

/** One discard, and where in the line it happens. */
export interface Threat {
  discard: Discard;
  command: string[];
  /** Unknown when the work tree cannot be told. */
  cwd: string;
}

export const keepsChanges = (discard: Discard): boolean =>
  'keepsChanges' in discard && discard.keepsChanges === true;

export const destroysSomething = ({ discard }: Threat): boolean =>
  discard.kind !== 'shuffle' && !keepsChanges(discard);
