import { basename, dirname, join } from 'node:path';
import { foldersUpFrom, isFile } from '../../io/files.ts';

/** What the variables in a file's paths stand for, where that is known. */
export interface Roots {
  plugin?: string;
  project?: string;
  /** Only for the user's own files, which run in any project. */
  home?: string;
}

export const MANIFEST = join('.claude-plugin', 'plugin.json');

/** A plugin needs no manifest; then its hooks file tells. */
export const isPlugin = (folder: string): boolean =>
  isFile(join(folder, MANIFEST)) ||
  (basename(folder) !== '.claude' && isFile(join(folder, 'hooks', 'hooks.json')));

/** The nearest `.claude` folder or plugin that holds the file decides whose it is. */
export function rootsOf(file: string): Roots {
  for (const folder of foldersUpFrom(dirname(file))) {
    if (basename(folder) === '.claude') return { project: dirname(folder) };
    if (isPlugin(folder)) return { plugin: folder };
  }
  return {};
}
