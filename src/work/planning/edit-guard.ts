import { basename, dirname, join } from 'node:path';
import type { EditInput } from '../../../types/hooks.ts';
import { textAfterEdit } from '../../client/edits.ts';
import { isFolder, readText, realPath } from '../../io/files.ts';
import { parseTasks } from '../catalog/contents.ts';
import { allWork, archivedWork, isKeptForever, workWithTasksAt } from '../catalog/layouts.ts';
import { activeOrNothing } from '../catalog/select.ts';
import { numberingFlaws } from '../validation/task-rules.ts';
import { type Amendment, amendmentsBetween } from './amendments.ts';

/** The blocked amendments that an edit would make; none when the file is no task list. */
export function blockedByEdit(
  root: string,
  file: string,
  input: EditInput,
  isPlanning: boolean,
): Amendment[] {
  const real = realPath(file);
  const active = activeOrNothing(root);
  const work =
    workWithTasksAt(root, file) ??
    workWithTasksAt(realPath(root), real) ??
    (active && realPath(active.tasksFile) === real ? active : undefined);
  if (!work) return [];
  // Until someone takes such a plan up here, its own tool may do with it as it likes.
  const isTakenUp = active?.tasksFile === work.tasksFile || isFolder(join(work.folder, 'evidence'));
  if (isKeptForever(work) && !isTakenUp) return [];
  const listFile = work.taskFiles?.find((each) => realPath(each) === real);
  const oldText = readText(file) ?? '';
  const newText = textAfterEdit(oldText, input);
  if (newText === undefined) return [];

  const before = parseTasks(work, oldText, listFile);
  // Nothing refers to the IDs of a plan that is still being written, and validation may demand new ones.
  const isDraft =
    !before.tasks.some(({ done }) => done) &&
    (isPlanning || (work.layout === 'native' && numberingFlaws(before).length > 0));
  return amendmentsBetween(before, parseTasks(work, newText, listFile)).filter(
    ({ safety, kind }) => safety === 'blocked' && !(isDraft && kind === 'renumber'),
  );
}

/** The work's name, if a file is, or would be, one of its evidence files. */
export function evidenceOwner(root: string, file: string): string | undefined {
  const folder = dirname(realPath(file));
  if (basename(folder) !== 'evidence' || !/\.json$/i.test(file)) return undefined;
  const works = [activeOrNothing(root) ?? [], allWork(root), archivedWork(root)].flat();
  const owner = works.find((work) => realPath(work.folder) === dirname(folder));
  // Work at a path of the user's choosing is known only by the folder that was made for it.
  const isBesideFile = basename(dirname(dirname(folder))) === '.workflow';
  return owner?.name ?? (isBesideFile ? basename(dirname(folder)) : undefined);
}
