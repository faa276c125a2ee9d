import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { foldersUpFrom, isFile, realPath } from '../../io/files.ts';

export const isInstalled = (path: string): boolean => /[\\/]node_modules([\\/]|$)/.test(path);

export const isScript = (path: string): boolean => /\.([jt]sx?|[mc][jt]s)$/.test(path);

export const isTypeScript = (path: string): boolean =>
  /\.(tsx?|[mc]ts)$/.test(path) && !isInstalled(path);

export const isConfigName = (name: string): boolean => /^tsconfig([.-].+)?\.json$/.test(name);

export function configNamesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter(isConfigName).sort();
  } catch {
    return [];
  }
}

/** Cheap enough for a hook. Whether a tsconfig above the file includes it is for the worker to say. */
export const isCheckable = (file: string): boolean =>
  isTypeScript(file) &&
  [...foldersUpFrom(dirname(file))].some((folder) => configNamesIn(folder).length > 0);

/** The real folder of the package that code in `start` would import. */
export function findPackage(name: string, start: string): string | undefined {
  const folders = [...foldersUpFrom(start)].map((folder) => join(folder, 'node_modules', name));
  const found = folders.find((folder) => isFile(join(folder, 'package.json')));
  return found && realPath(found);
}

export const hasCompiler = (file: string): boolean =>
  findPackage('typescript', dirname(file)) !== undefined;

/** Line ends change no position, and the client reports a file's earlier text with or without them. */
export const plainText = (text: string): string =>
  text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
