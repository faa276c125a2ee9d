import type { Repository } from '../../git/repository.ts';
import type { Change, Staged } from './changes.ts';
import { entryAt, inTheWayOf } from './disk-files.ts';
import type { SavedCommits, SavedStash } from './manifest.ts';

/** The work in one worktree that is about to be lost. */
export interface Risk {
  repository: Repository;
  /** Paths whose content on the disk is nowhere else. */
  files: Set<string>;
  /** Files that are not lost, but without which a restore would not undo the whole command. */
  companions: string[];
  staged: Map<string, Staged>;
  /** Tracked files that were deleted. That is no loss by itself, but belongs to the same work. */
  deleted: Set<string>;
  commits: SavedCommits[];
  stashes: SavedStash[];
  /** Why each of these paths cannot be saved. */
  unsavable: Map<string, string>;
}

export const noRisk = (repository: Repository): Risk => ({
  repository,
  files: new Set(),
  companions: [],
  staged: new Map(),
  deleted: new Set(),
  commits: [],
  stashes: [],
  unsavable: new Map(),
});

export const holdsWork = ({ files, staged, commits, stashes }: Risk): boolean =>
  files.size + staged.size + commits.length + stashes.length > 0;

export function addFile({ repository, files, unsavable }: Risk, path: string): void {
  const stats = entryAt(repository.root, path);
  if (path.endsWith('/')) unsavable.set(path, 'a repository of its own');
  else if (stats?.isFile() || stats?.isSymbolicLink()) files.add(path);
  else if (path.includes('\uFFFD')) unsavable.set(path, 'a name that is not UTF-8');
}

/** Returns the untracked files that now stand where the tracked one was. */
export function addChange(risk: Risk, { path, staged }: Change): string[] {
  if (staged) risk.staged.set(path, staged);
  const found = inTheWayOf(risk.repository.root, path);
  if (found.includes(path) || path.includes('\uFFFD') || path.endsWith('/')) {
    addFile(risk, path);
    return [];
  }
  risk.deleted.add(path);
  return found;
}
