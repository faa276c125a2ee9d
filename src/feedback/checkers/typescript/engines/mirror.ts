import { copyFileSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, parse, relative } from 'node:path';
import { foldersUpFrom, isFile } from '../../../../io/files.ts';
import type { Overlay } from '../../disk.ts';

function linkEntries(folder: string, copy: string, isOwn: (path: string) => boolean): void {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch {
    // Some folders above a project can be entered but not listed.
    return;
  }
  for (const name of names.filter((name) => !isOwn(join(folder, name)))) {
    const path = join(folder, name);
    // Windows lets anyone link a folder, but not a file.
    if (process.platform !== 'win32' || !isFile(path))
      symlinkSync(path, join(copy, name), 'junction');
    else if (/\.([mc]?[jt]sx?|json)$/.test(name)) copyFileSync(path, join(copy, name));
  }
}

export interface Mirror {
  inside(path: string): string;
  outside(path: string): string;
}

/**
 * Makes `root` a view of the file system in which the overlay's files have other text and
 * `writable` can be written. Only the folders that lead to those are real; the rest is links.
 */
export function buildMirror(root: string, writable: string, overlay: Overlay): Mirror {
  const top = parse(writable).root;
  const inside = (path: string) => join(root, relative(top, path));
  const written = [writable, ...[...overlay.keys()].map(dirname)];
  const real = new Set(written.flatMap((start) => [...foldersUpFrom(start)]));
  for (const folder of real) {
    mkdirSync(inside(folder), { recursive: true });
    linkEntries(folder, inside(folder), (path) => real.has(path) || overlay.has(path));
  }
  for (const [path, text] of overlay) writeFileSync(inside(path), text);
  return {
    inside,
    outside: (path) => (path.startsWith(root) ? join(top, relative(root, path)) : path),
  };
}
