import { lstatSync, readFileSync, readlinkSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { namesIn } from '../../io/files.ts';

export const LINK_MODE = '120000';
export const EXECUTABLE_MODE = '100755';

/** A file as git would keep it, but with the bytes that are on the disk: no filter has run. */
export interface Content {
  mode: string;
  bytes: Buffer;
}

/** Does not follow a link. */
export function entryAt(root: string, path: string): Stats | undefined {
  try {
    return lstatSync(join(root, path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function contentAt(root: string, path: string): Content {
  const file = join(root, path);
  const stats = lstatSync(file);
  if (stats.isSymbolicLink()) return { mode: LINK_MODE, bytes: readlinkSync(file, 'buffer') };
  return { mode: stats.mode & 0o100 ? EXECUTABLE_MODE : '100644', bytes: readFileSync(file) };
}

/** The files at or under a path. A nested repository is one entry, which ends in a slash. */
export function filesUnder(root: string, path: string): string[] {
  const stats = entryAt(root, path);
  if (!stats?.isDirectory()) return stats ? [path] : [];
  const names = namesIn(join(root, path));
  if (names.includes('.git')) return [`${path}/`];
  return names.flatMap((name) => filesUnder(root, `${path}/${name}`));
}

/** What must go before a file can be written at `path`. */
export function inTheWayOf(root: string, path: string): string[] {
  for (const { index } of path.matchAll(/\//g)) {
    const parent = path.slice(0, index);
    const stats = entryAt(root, parent);
    if (!stats?.isDirectory()) return stats ? [parent] : [];
  }
  return filesUnder(root, path);
}
