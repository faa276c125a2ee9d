import { join } from 'node:path';
import type { Watch } from '../io/cache.ts';
import { askGit, currentBranch, type Repository } from './repository.ts';

/** For a cached answer that holds until HEAD moves, or a shallow clone is deepened. */
export function watchHead(repository: Repository, watch: Watch): void {
  watch(join(repository.gitDir, 'HEAD'));
  const branch = `refs/heads/${currentBranch(repository)}`;
  for (const place of [branch, 'packed-refs', 'reftable/tables.list', 'shallow'])
    watch(join(repository.commonDir, place));
}

export const headCommit = (root: string): string | undefined =>
  askGit(root, 'rev-parse', '-q', '--verify', 'HEAD');

/** Whether a revision is HEAD or one of its ancestors. */
export const isInOwnPast = (root: string, revision: string): boolean =>
  askGit(root, 'merge-base', '--is-ancestor', '--end-of-options', revision, 'HEAD') !== undefined;

/** Latest first. Undefined when git cannot answer, as for a range it does not know. */
export const gitLog = (root: string, format: string, ...selection: string[]): string | undefined =>
  askGit(root, 'log', '--no-show-signature', `--format=${format}`, ...selection, '--');

/** `<short hash> <subject>` lines. */
export const commitLines = (root: string, ...selection: string[]): string[] =>
  gitLog(root, '%h %s', ...selection)
    ?.split('\n')
    .filter(Boolean) ?? [];
