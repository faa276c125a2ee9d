import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import picomatch from 'picomatch';
import { isFile, isFolder, isInside } from '../../io/files.ts';
import { type Setup, schemaOf } from './setup.ts';

/**
 * The files that hold a change's tasks under its schema.
 * Undefined where that is tasks.md as usual.
 */
export function trackedFiles(
  { home, tracks }: Setup,
  folder: string,
): { tasksFile: string; taskFiles?: string[] } | undefined {
  const pattern = tracks[schemaOf(home, folder)];
  if (!pattern || pattern === 'tasks.md' || !isFolder(folder)) return undefined;
  if (!/[*?[{]/.test(pattern)) {
    const tasksFile = join(folder, pattern);
    return isInside(folder, tasksFile) ? { tasksFile } : undefined;
  }
  const matches = picomatch(pattern);
  const taskFiles = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => matches(path.replaceAll('\\', '/')))
    .map((path) => join(folder, path))
    .filter(isFile)
    .sort();
  return taskFiles[0] ? { tasksFile: taskFiles[0], taskFiles } : undefined;
}
