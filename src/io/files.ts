import {
  chmodSync,
  type Dirent,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { type Decoded, decode, encode } from './encoding.ts';
import { messageOf, Refusal } from './errors.ts';
import { assertAllowed } from './limit.ts';
import { isRunning } from './program.ts';

const MAX_FILE_MEGABYTES = 8;

/** Follows links. Undefined for anything that cannot be reached. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;
export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

/** Changes whenever the file does, or a folder's list of names does. */
export function stampOf(path: string): string {
  const stats = statOf(path);
  return stats ? `${stats.mtimeMs}:${stats.ctimeMs}:${stats.size}` : '';
}

/** Sorted names; none when the folder is missing. */
export const namesIn = (folder: string): string[] =>
  isFolder(folder) ? readdirSync(folder).sort() : [];

/** None when the folder is missing or cannot be read. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Undefined when the file is missing; a Refusal when it is there but unreadable. */
export function readDecoded(path: string): Decoded | undefined {
  const stats = statOf(path);
  if (!stats) return undefined;
  if (!stats.isFile()) throw new Refusal(`${path} is not a file.`);
  if (stats.size > MAX_FILE_MEGABYTES * 2 ** 20) {
    throw new Refusal(`${path} is larger than the limit of ${MAX_FILE_MEGABYTES} MB.`);
  }
  try {
    return decode(readFileSync(path));
  } catch (error) {
    throw new Refusal(`${path} cannot be read: ${messageOf(error)}`);
  }
}

export const readText = (path: string): string | undefined => readDecoded(path)?.text;

/** Resolves links in as much of the path as exists. */
export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(realPath(parent), basename(path));
  }
}

/** Readers, and a kill at any moment, see the old file or the new one. Links and permissions are kept. */
export function writeAtomic(path: string, content: string | Uint8Array): void {
  assertAllowed({ kind: 'write', file: path });
  const target = realPath(path);
  const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  mkdirSync(dirname(target), { recursive: true });
  try {
    writeFileSync(temporary, content);
    const mode = statOf(target)?.mode;
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** A writer that was killed leaves its temporary file, which would show up in `git status`. */
function removeLeftovers(target: string): void {
  for (const name of namesIn(dirname(target))) {
    const [, original, pid] = /^\.(.+)\.(\d+)\.tmp$/.exec(name) ?? [];
    if (original === basename(target) && !isRunning(Number(pid)))
      rmSync(join(dirname(target), name), { force: true });
  }
}

/** Changes a file's text in its own encoding; a missing file reads as empty. Says whether anything changed. */
export function rewriteText(path: string, change: (text: string) => string): boolean {
  const before = readDecoded(path) ?? { text: '', encoding: 'utf-8', bom: false };
  const text = change(before.text);
  if (text === before.text) return false;
  try {
    removeLeftovers(realPath(path));
    writeAtomic(path, encode({ ...before, text }));
  } catch (error) {
    throw new Refusal(`${path} was not changed: ${messageOf(error)}`);
  }
  return true;
}

/** With forward slashes on every system, as paths are shown and stored. */
export const relativePath = (from: string, to: string): string =>
  relative(from, to).replaceAll(sep, '/');

/** Compares the paths as written: pass them through `realPath` where a link could lead out. */
export function isInside(folder: string, path: string): boolean {
  const route = relativePath(folder, path);
  return route !== '..' && !route.startsWith('../') && !isAbsolute(route);
}

/** The folder itself, then each one above it. */
export function* foldersUpFrom(start: string): Generator<string> {
  for (let folder = start; ; folder = dirname(folder)) {
    yield folder;
    if (dirname(folder) === folder) return;
  }
}
