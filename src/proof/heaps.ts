import { fieldsOf, git, type Store } from '../git/snapshots/store.ts';
import type { Difference } from '../git/snapshots/trees.ts';
import { isRunnerSetting } from './roles/conventions.ts';

/** More new files than anyone writes into one folder for one task. */
const HEAP = 500;

/** The highest folder on the way to a file that is new, or else the file's own. */
function homeOf(path: string, oldFolders: Set<string>): string {
  const ends = [...path.matchAll(/\//g)].map(({ index }) => index);
  const end = ends.find((at) => !oldFolders.has(path.slice(0, at))) ?? ends.at(-1);
  return path.slice(0, end ?? 0);
}

/**
 * The paths of new files that came by the hundred: a build, a download or a data set that git was
 * not told to ignore. They stay in every copy, and are neither read nor recorded as a task's change.
 */
export function heapsAmong(store: Store, base: string, changed: Difference[]): Set<string> {
  const added = changed.filter(({ before }) => before === null).map(({ path }) => path);
  if (added.length <= HEAP) return new Set();
  const oldFolders = new Set(fieldsOf(git(store, ['ls-tree', '-rdz', '--name-only', base])));
  const homes = added.map((path) => homeOf(path, oldFolders));
  const sizes = new Map<string | undefined, number>();
  for (const home of homes) sizes.set(home, (sizes.get(home) ?? 0) + 1);
  const isInHeap = (path: string, at: number) =>
    (sizes.get(homes[at]) ?? 0) > HEAP && !isRunnerSetting(path, '');
  return new Set(added.filter(isInHeap));
}
