import { copyFileSync, mkdtempSync, rmSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { statOf } from '../../io/files.ts';
import { findRepository } from '../repository.ts';
import { readBlobs } from '../run.ts';
import { fieldsOf, git, placeOf, type Store, tryGit } from './store.ts';

/** A file's mode and blob, as in `100644 e69de2…`. Null where there is no such file. */
export type Version = string | null;

export interface Difference {
  path: string;
  before: Version;
  after: Version;
}

/** What tools leave behind in a project that forgot to ignore it. */
export const NEVER_SOURCE = ['node_modules', '__pycache__', '.pytest_cache', '.venv'];
const EXCLUDES = NEVER_SOURCE.map((name) => `--exclude=${name}`);

export const blobOf = (version: string): string => version.slice(version.indexOf(' ') + 1);

export function withIndex<T>(store: Store, use: (index: string) => T): T {
  const folder = mkdtempSync(join(dirname(store.objectFolders[0] ?? ''), 'index-'));
  try {
    return use(join(folder, 'index'));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The index's own time tells git which entries were changed too soon after it to be trusted. */
function copyIndex(from: string, to: string): void {
  const stats = statOf(from);
  if (!stats) return;
  copyFileSync(from, to);
  utimesSync(to, stats.atime, Math.floor(stats.mtimeMs / 1000));
}

function treeOfWorktree(store: Store, cwd: string, isLeftOut?: (file: string) => boolean): string {
  return withIndex(store, (index) => {
    copyIndex(join(findRepository(cwd)?.gitDir ?? cwd, 'index'), index);
    const run = (args: string[], paths: string[] = []) =>
      git(store, args, { cwd, index, input: paths.join('\0') });
    // Git does not look at files marked assume-unchanged or skip-worktree, but a check does.
    const hidden = [...`\0${run(['ls-files', '-z', '-v'])}`.matchAll(/\0[a-zS] ([^\0]+)/g)]
      .map(([, path = '']) => path)
      .filter((path) => statOf(join(cwd, path)));
    for (const flag of hidden.length > 0 ? ['--no-assume-unchanged', '--no-skip-worktree'] : [])
      run(['update-index', flag, '-z', '--stdin'], hidden);

    const changed = fieldsOf(run(['diff-files', '-z', '--name-only', '--ignore-submodules']));
    const untracked = fieldsOf(run(['ls-files', '-z', '-o', '--exclude-standard', ...EXCLUDES]));
    const added = untracked.filter((path) => !isLeftOut?.(`${cwd}/${path}`));
    // A path that ends in a slash is another repository.
    const paths = [...changed, ...added].filter((path) => !path.endsWith('/'));
    if (paths.length > 0)
      run(['update-index', '--add', '--remove', '--replace', '-z', '--stdin'], paths);
    return run(['write-tree']).trim();
  });
}

/** Puts each submodule's files in the place of its link, so that they count like any others. */
function flattened(store: Store, tree: string, treeAt: (path: string, link: string) => string) {
  if (store.submodules.length === 0) return tree;
  return withIndex(store, (index) => {
    const run = (...args: string[]) => git(store, args, { index });
    run('read-tree', tree);
    for (const path of store.submodules) {
      const link = /^160000 (\w+)/.exec(run('ls-files', '--stage', '--', path))?.[1];
      if (!link) continue;
      run('update-index', '--force-remove', '--', path);
      run('read-tree', `--prefix=${path}/`, treeAt(path, link));
    }
    return run('write-tree').trim();
  });
}

/** The worktree as it is now: every file that git tracks or would track. */
export function snapshot(store: Store, isLeftOut?: (file: string) => boolean): string {
  const treeAt = (path: string) => treeOfWorktree(store, join(store.root, path), isLeftOut);
  return flattened(store, treeAt(''), treeAt);
}

/** Undefined when the commit is not in this clone. */
export function treeOfCommit(store: Store, commit: string): string | undefined {
  const treeOf = (name: string) =>
    tryGit(store, ['rev-parse', '-q', '--verify', `${name}^{tree}`]).stdout.trim() || undefined;
  const tree = treeOf(commit);
  const submoduleTree = (path: string, link: string) =>
    treeOf(link) ?? treeOfWorktree(store, join(store.root, path));
  return tree && flattened(store, tree, submoduleTree);
}

export const emptyTree = (store: Store): string => git(store, ['mktree']).trim();

const versionOf = (mode = '', blob = ''): Version =>
  /^(000000|160000)$/.test(mode) ? null : `${mode} ${blob}`;

/** Reads git's `--raw -z` output. */
export function readDifferences(raw: string): Difference[] {
  const entries = raw.matchAll(/:(\d+) (\d+) (\w+) (\w+) \w+\0([^\0]+)/g);
  return [...entries]
    .map(([, oldMode, newMode, oldBlob, newBlob, path = '']) => ({
      path,
      before: versionOf(oldMode, oldBlob),
      after: versionOf(newMode, newBlob),
    }))
    .filter(({ before, after }) => before !== after);
}

const DIFF_TREES = ['diff-tree', '-r', '-z', '--raw', '--no-renames'];

export const differences = (store: Store, before: string, after: string): Difference[] =>
  readDifferences(git(store, [...DIFF_TREES, before, after]));

/** Writes these versions into an index; null takes a file out. */
export function setVersions(store: Store, index: string, versions: Map<string, Version>): void {
  const known = [...versions.values()].find((version) => version !== null);
  const noBlob = '0'.repeat((known ? blobOf(known) : emptyTree(store)).length);
  const lines = [...versions].map(([path, version]) => `${version ?? `0 ${noBlob}`}\t${path}\0`);
  git(store, ['update-index', '-z', '--replace', '--index-info'], { index, input: lines.join('') });
}

export function treeWith(store: Store, tree: string, versions: Map<string, Version>): string {
  if (versions.size === 0) return tree;
  return withIndex(store, (index) => {
    git(store, ['read-tree', tree], { index });
    setVersions(store, index, versions);
    return git(store, ['write-tree'], { index }).trim();
  });
}

/** Those of the objects that this clone has. */
export function present(store: Store, objects: string[]): Set<string> {
  if (objects.length === 0) return new Set();
  const lines = git(store, ['cat-file', '--batch-check'], { input: `${objects.join('\n')}\n` });
  return new Set(lines.match(/^\w+(?= (blob|tree|commit) )/gm));
}

/**
 * False once `git gc` has taken something that the tree needs, such as a blob that was only staged.
 * What it shares with `fresh`, a snapshot that was just taken, need not be looked up.
 */
export function isWhole(store: Store, tree: string, fresh?: string): boolean {
  if (!fresh) return tryGit(store, ['rev-list', '--objects', '--quiet', tree]).ok;
  const { ok, stdout } = tryGit(store, [...DIFF_TREES, tree, fresh]);
  const blobs = readDifferences(stdout).flatMap(({ before }) => (before ? blobOf(before) : []));
  const known = present(store, [tree, ...blobs]);
  return ok && [tree, ...blobs].every((object) => known.has(object));
}

export const textOf = (store: Store, version: Version): string | undefined =>
  version === null ? undefined : git(store, ['cat-file', 'blob', blobOf(version)]);

/** As `textOf`, for many. One that git has lost is left for `textOf` to name. */
export function textsByVersion(
  store: Store,
  versions: Version[],
): Map<Version, string | undefined> {
  const wanted = [...new Set(versions)].filter((version) => version !== null);
  try {
    const blobs = readBlobs(placeOf(store), wanted.map(blobOf));
    return new Map(wanted.map((version, at) => [version, blobs[at]?.toString()]));
  } catch {
    return new Map();
  }
}

/** Stores a text as a file with the mode of `like`. */
export function versionFor(store: Store, text: string, like: Version): string {
  const blob = git(store, ['hash-object', '-w', '--stdin'], { input: text }).trim();
  return `${like?.split(' ')[0] ?? '100644'} ${blob}`;
}
