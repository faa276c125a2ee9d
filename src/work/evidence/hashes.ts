import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import picomatch from 'picomatch';
import { projectFiles } from '../../git/files.ts';
import { bun } from '../../io/bun.ts';
import type { Watch } from '../../io/cache.ts';
import { isFile, isFolder, isInside, relativePath, statOf } from '../../io/files.ts';
import { memo } from '../../io/memo.ts';
import type { Work } from '../catalog/layouts.ts';

export type Hashes = Record<string, string | null>;

const NOT_SOURCE = /^(node_modules|\.git|\.venv|__pycache__|\.pytest_cache)$/;

/** The folders that a glob opens with, before any special character. */
const PLAIN_FOLDERS = /^(\w[\w.-]*(?:\/\w[\w.-]*)*)\//;

function matcherOf(glob: string): (file: string) => boolean {
  const matches = picomatch(glob, { dot: true });
  return (file) => matches(file);
}

function sha256(bytes: string): string {
  const hash = bun
    ? new bun.CryptoHasher('sha256')
    : process.getBuiltinModule('node:crypto').createHash('sha256');
  return hash.update(Buffer.from(bytes, 'latin1')).digest('hex');
}

/** Line ends are left out, so that a checkout on Windows does not make every task stale. */
export const hashOfFile = (path: string): string =>
  sha256(readFileSync(path, 'latin1').replaceAll('\r\n', '\n'));

function filesUnder(root: string, folder = ''): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    if (NOT_SOURCE.test(entry.name)) return [];
    return entry.isDirectory() ? filesUnder(root, `${folder}${entry.name}/`) : folder + entry.name;
  });
}

const entriesIn = (root: string, ...under: string[]): string[] =>
  projectFiles(root, ...under)?.map((path) => path.replace(/\/$/, '')) ?? filesUnder(root);

/** Git lists a submodule, or any other repository inside the project, as one entry. */
export function everyFileIn(root: string, entries = entriesIn(root)): string[] {
  const isRepository = (path: string) => path !== '.' && statOf(join(root, path, '.git'));
  return entries.flatMap((path) =>
    isRepository(path) ? everyFileIn(join(root, path)).map((file) => `${path}/${file}`) : path,
  );
}

const isUnder = (folder: string, path: string): boolean =>
  !folder || path === folder || path.startsWith(`${folder}/`);

/** Hashes `files` entries: files, folders and globs. Remembers results, so make a new one after running a check. */
export function hasher(work: Work, watch: Watch = (path) => path): (entries: string[]) => Hashes {
  const known = new Map<string, string | null>();
  const listings = new Map<string, string[]>();

  /** Narrowed first, since telling repositories from files takes a look at each. */
  function filesIn(folder: string): string[] {
    // By its top folder, since git lists nothing for a path inside a submodule.
    const top = folder.split('/')[0] || '.';
    const entries = memo(listings, top, () => entriesIn(work.root, top));
    const near = entries.filter((entry) => isUnder(folder, entry) || isUnder(entry, folder));
    return everyFileIn(work.root, near).filter((file) => isUnder(folder, file));
  }

  function hashOf(entry: string): string | null {
    const path = watch(resolve(work.root, entry));
    // The work's own files change with every tick.
    const isOwn = (file: string) =>
      file === work.tasksFile || isInside(join(work.folder, 'evidence'), file);
    if (!isInside(work.root, path) || isOwn(path)) return null;
    if (isFile(path)) return hashOfFile(path);
    if (!isFolder(path) && !/[*?{]/.test(entry)) return null;
    const candidates = isFolder(path)
      ? filesIn(relativePath(work.root, path))
      : filesIn(PLAIN_FOLDERS.exec(entry)?.[1] ?? '').filter(matcherOf(entry));
    const members = candidates
      .filter((file) => isFile(join(work.root, file)) && !isOwn(join(work.root, file)))
      .sort();
    for (const file of members) watch(dirname(watch(join(work.root, file))));
    return sha256(
      members.map((file) => `${encodeURI(file)} ${hashOfFile(join(work.root, file))}`).join('\n'),
    );
  }

  return (wanted) => {
    for (const entry of wanted) if (!known.has(entry)) known.set(entry, hashOf(entry));
    return Object.fromEntries(wanted.map((entry) => [entry, known.get(entry) ?? null]));
  };
}
