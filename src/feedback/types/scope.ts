import { join } from 'node:path';
import { foldersUpFrom, isFile, realPath } from '../../io/files.ts';

export const isInstalled = (path: string): boolean => /[\\/]node_modules([\\/]|$)/.test(path);

export const isScript = (path: string): boolean => /\.([jt]sx?|[mc][jt]s)$/.test(path);

/** The real folder of the package that code in `start` would import. */
export function findPackage(name: string, start: string): string | undefined {
  const folders = [...foldersUpFrom(start)].map((folder) => join(folder, 'node_modules', name));
  const found = folders.find((folder) => isFile(join(folder, 'package.json')));
  return found && realPath(found);
}

/**
 * Line ends change no position, and the client reports a file's earlier text with or without them.
 */
export const plainText = (text: string): string =>
  text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
