import { join } from 'node:path';
import type { Disk } from './disk.ts';

const MAX_FOLDERS = 5000;

/**
 * The files below a folder, nearest first.
 * Read through the `Disk`, which then notices new ones.
 */
export function filesBelow(
  disk: Disk,
  root: string,
  isSkipped: (folder: string) => boolean = () => false,
): string[] {
  const folders = [root];
  const files: string[] = [];
  for (const folder of folders) {
    for (const name of disk.list(folder)) {
      const path = join(folder, name.replace(/\/$/, ''));
      if (!name.endsWith('/')) files.push(path);
      else if (name !== 'node_modules/' && folders.length < MAX_FOLDERS && !isSkipped(path))
        folders.push(path);
    }
  }
  return files;
}
