import { lstatSync } from 'node:fs';
import { basename, join } from 'node:path';
import { topOf } from '../../git/repository.ts';
import { isInside, namesIn, realPath, relativePath } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { pairedPlan, taskFilesOf } from '../catalog/contents.ts';
import { allWork, archivedWork, type Work, workWithTasksAt } from '../catalog/layouts.ts';
import { isPlanless } from '../catalog/planless.ts';
import { nearestRoot } from '../catalog/roots.ts';
import { activeOrNothing } from '../catalog/select.ts';
import { workRoot } from '../catalog/worktree.ts';

/** What the client or git would obey. Work without a plan is the one thing that we keep there. */
const SETTINGS = /(^|\/)(\.git|\.claude(?!\/workflow\/))(\/|$)/i;
/** What an agent obeys, in whichever folder it lies. */
const INSTRUCTIONS = /^(claude(\.local)?|agents|gemini)\.md$/i;
/** Work without a plan, and OpenSpec's pointer to its active change. */
const SHARED = /(^|\/)(\.claude\/workflow\/.+|openspec\/active\.json(\.bak)?)$/;
const WORKTREES_IGNORE = '.claude/worktrees/.gitignore';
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

/** The work in a known layout that a file could belong to, and the active work. */
function knownWork(root: string, top: string, file: string): Work[] {
  const owner = nearestRoot(top, file);
  // The conversation's project may be a plain folder inside the repository.
  const roots = [...new Set([root, owner])];
  const inLayouts = roots.flatMap((each) => [
    ...allWork(each),
    ...archivedWork(each),
    ...[workWithTasksAt(each, file) ?? []].flat(),
  ]);
  // Only a call that the person allowed can have made any other file active.
  const active = roots.flatMap((each) => activeOrNothing(each) ?? []);
  return [
    ...inLayouts.filter(({ tasksFile }) => !INSTRUCTIONS.test(basename(tasksFile))),
    ...active,
  ];
}

/** Whether a work may be changed without a prompt. Any markdown file can be named as one. */
export function isKnownWork(host: Host, work: Work): boolean {
  const root = workRoot(host);
  const isSame = ({ tasksFile }: Work) => tasksFile === work.tasksFile;
  const isKnown = isPlanless(work) || knownWork(root, topOf(root), work.tasksFile).some(isSame);
  return isKnown && topOf(work.root) === topOf(root) && keepsToItself(work);
}

/** Whether a file may be written without a prompt. */
export function isWorkFile(host: Host, file: string): boolean {
  const root = workRoot(host);
  const top = topOf(root);
  if (realPath(file) === join(realPath(top), WORKTREES_IGNORE)) return true;
  if (!isPlain(top, file)) return false;

  const isInstructions = INSTRUCTIONS.test(basename(file));
  if (SHARED.test(relativePath(top, file)) && !isInstructions) return true;
  return knownWork(root, top, file).some(
    (work) =>
      [...taskFilesOf(work), pairedPlan(work)].includes(file) ||
      (isInside(work.folder, file) && !isInstructions),
  );
}
