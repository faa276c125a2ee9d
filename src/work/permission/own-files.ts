import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { isInside, namesIn, realPath, relativePath } from '../../io/files.ts';
import { pairedPlan, taskFilesOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';

/** What the client or git would obey. Work without a plan is the one thing that we keep there. */
const SETTINGS = /(^|\/)(\.git|\.claude(?!\/workflow\/))(\/|$)/i;
const MAX_DEPTH = 4;

/** A cloned repository can hold a link that leads anywhere. */
function hasLink(path: string, depth = 0): boolean {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.isSymbolicLink() ?? false;
  return depth < MAX_DEPTH && namesIn(path).some((name) => hasLink(join(path, name), depth + 1));
}

/** Whether a file or folder, with all that is in it, is what its path says and inside the project. */
export function isPlain(root: string, path: string): boolean {
  const inProject = relativePath(root, path);
  const isDirect = realPath(path) === join(realPath(root), inProject);
  return isInside(root, path) && isDirect && !SETTINGS.test(inProject) && !hasLink(path);
}

/** Whether reading and writing this work touches nothing but its own files. */
export const keepsToItself = (work: Work): boolean =>
  [...taskFilesOf(work), pairedPlan(work), work.folder].every((path) => isPlain(work.root, path));
