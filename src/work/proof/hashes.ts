import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import picomatch from 'picomatch';
import { projectFiles } from '../../git/files.ts';
import { isFile, isFolder, isInside, relativePath } from '../../io/files.ts';
import type { Work } from '../layouts.ts';

export type Hashes = Record<string, string | null>;

const sha256 = (bytes: string): string =>
  createHash('sha256').update(bytes, 'latin1').digest('hex');

/** Line ends are left out, so that a checkout on Windows does not make every task stale. */
const hashOfFile = (path: string): string =>
  sha256(readFileSync(path, 'latin1').replaceAll('\r\n', '\n'));

const everyFileIn = (root: string): string[] =>
  projectFiles(root) ??
  readdirSync(root, { recursive: true, encoding: 'utf8' })
    .map((path) => relativePath(root, join(root, path)))
    .filter((path) => !path.includes('node_modules/'));

/** Hashes `files` entries: files, folders and globs. Remembers results, so make a new one after running a check. */
export function hasher(work: Work): (entries: string[]) => Hashes {
  const known = new Map<string, string | null>();
  let everyFile: string[] | undefined;

  function hashOf(entry: string): string | null {
    const path = resolve(work.root, entry);
    // The work's own files change with every tick.
    const isOwn = (file: string) =>
      file === work.tasksFile || isInside(join(work.folder, 'evidence'), file);
    if (!isInside(work.root, path) || isOwn(path)) return null;
    if (isFile(path)) return hashOfFile(path);
    if (!isFolder(path) && !/[*?{]/.test(entry)) return null;
    everyFile ??= everyFileIn(work.root).sort();
    const matches = isFolder(path)
      ? (file: string) => isInside(path, join(work.root, file))
      : picomatch(entry, { dot: true });
    const members = everyFile.filter(
      (file) => matches(file) && isFile(join(work.root, file)) && !isOwn(join(work.root, file)),
    );
    return sha256(
      members.map((file) => `${encodeURI(file)} ${hashOfFile(join(work.root, file))}`).join('\n'),
    );
  }

  return (entries) => {
    for (const entry of entries) if (!known.has(entry)) known.set(entry, hashOf(entry));
    return Object.fromEntries(entries.map((entry) => [entry, known.get(entry) ?? null]));
  };
}
