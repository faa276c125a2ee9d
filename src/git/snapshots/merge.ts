import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { git, type Store, tryGit } from './store.ts';
import {
  type Difference,
  differences,
  setVersions,
  snapshot,
  textOf,
  type Version,
  versionFor,
  withIndex,
} from './trees.ts';

/** Writes these versions into a folder, through the repository's filters. Null deletes a file. */
export function writeVersions(store: Store, folder: string, versions: Map<string, Version>): void {
  for (const [path, version] of versions) if (!version) rmSync(join(folder, path), { force: true });
  const written = new Map([...versions].filter(([, version]) => version));
  if (written.size === 0) return;
  withIndex(store, (index) => {
    setVersions(store, index, written);
    const places = [`--git-dir=${store.gitDir}`, `--work-tree=${folder}`];
    git(store, [...places, 'checkout-index', '--force', '--all'], { cwd: folder, index });
  });
}

/** Undefined when the two changes collide, or the file is not UTF-8 text on every side. */
function mergedVersion(store: Store, ours: Version, { before, after }: Difference) {
  const texts = [ours, before, after].map((version) => textOf(store, version));
  if (texts.some((text) => text === undefined || /[\0\uFFFD]/.test(text))) return undefined;
  return withIndex(store, (spare) => {
    const files = texts.map((text = '', side) => {
      writeFileSync(`${spare}.${side}`, text);
      return `${spare}.${side}`;
    });
    const { ok, stdout } = tryGit(store, ['merge-file', '--stdout', ...files]);
    return ok ? versionFor(store, stdout, after) : undefined;
  });
}

/** Applies a change that was made on `base` to the worktree: all of it, or none and the conflicts. */
export function mergeInto(store: Store, base: string, change: Difference[]): string[] {
  const since = differences(store, base, snapshot(store));
  const ours = new Map(since.map(({ path, after }) => [path, after]));
  const added = since.filter(({ before }) => !before).map(({ path }) => path);
  const versions = new Map<string, Version>();
  const conflicts: string[] = [];
  for (const theirs of change) {
    const { path, after } = theirs;
    const own = ours.get(path);
    const isFolderOnOneSide = added.some(
      (other) => other.startsWith(`${path}/`) || path.startsWith(`${other}/`),
    );
    const version = own === undefined || own === after ? after : mergedVersion(store, own, theirs);
    if (version === undefined || isFolderOnOneSide) conflicts.push(path);
    else versions.set(path, version);
  }
  if (conflicts.length === 0) writeVersions(store, store.root, versions);
  return conflicts;
}
