import { constants, copyFileSync, lstatSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isInside, realPath, relativePath } from '../../io/files.ts';
import type { Store } from './store.ts';
import { snapshot, type Version } from './trees.ts';

const LARGE_BYTES = 4 * 2 ** 20;

const entryAt = (file: string) => lstatSync(file, { throwIfNoEntry: false });

export const isLarge = (file: string): boolean => (entryAt(file)?.size ?? 0) > LARGE_BYTES;

/**
 * The worktree without its large untracked files. Those are dumps, logs and recordings, of which
 * every task would store another version. A copy of the project gets them as they are now.
 */
export function lightSnapshot(store: Store): string {
  const largeFiles: string[] = [];
  let untrackedCount = 0;
  const tree = snapshot(store, (file) => {
    untrackedCount += 1;
    const isLeftOut = isLarge(file);
    if (isLeftOut) largeFiles.push(relativePath(store.root, file));
    return isLeftOut;
  });
  Object.assign(store, { largeFiles, untrackedCount });
  return tree;
}

/** Copies, never links: a check may write to them. `versions` are the files that the copy replaces. */
export function copyLargeFiles(store: Store, root: string, versions: Map<string, Version>): void {
  for (const path of store.largeFiles ?? []) {
    const [from, to] = [join(store.root, path), join(root, path)];
    const isFree = !versions.has(path) && !entryAt(to) && isInside(root, realPath(to));
    if (!isFree || !entryAt(from)) continue;
    mkdirSync(dirname(to), { recursive: true });
    copyFileSync(from, to, constants.COPYFILE_FICLONE);
  }
}
