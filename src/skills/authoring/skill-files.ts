import { join, resolve } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { isFolder, namesIn, realPath } from '../../io/files.ts';

const MAX_FILES = 20_000;
const CLUTTER = /^(\..*|node_modules|__pycache__|venv|Thumbs\.db|.*\.pyc)$/;

/**
 * Paths from `folder`, with forward slashes. Hidden files and installed packages are left out;
 * links are followed once.
 */
export function filesUnder(folder: string): string[] {
  const files: string[] = [];
  const root = realPath(folder);
  const visited = new Set<string>();
  function visit(prefix: string): void {
    const real = realPath(join(folder, prefix));
    // A folder keeps its own name even when a link has led there first.
    if (visited.has(real) && real !== resolve(root, prefix)) return;
    visited.add(real);
    for (const name of namesIn(real).filter((name) => !CLUTTER.test(name))) {
      if (isFolder(join(real, name))) visit(`${prefix}${name}/`);
      else files.push(prefix + name);
      if (files.length > MAX_FILES)
        throw new Refusal(`${folder} holds more than the limit of ${MAX_FILES} files.`);
    }
  }
  visit('');
  return files;
}
