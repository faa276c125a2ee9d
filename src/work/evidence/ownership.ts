import { join } from 'node:path';
import { isInside } from '../../io/files.ts';
import { covering } from '../../proof/roles/roles.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task, TaskList } from '../documents/task-list.ts';
import { isInHand } from './read.ts';

export type Owner = 'listed' | 'outside' | 'another task' | 'paperwork';

const PAPERWORK =
  /(^|\/)(\.workflow\/|\.claude\/(workflow|worktrees)\/|openspec\/(active\.json$|changes\/))|^plans\/.*(\.md|\/evidence\/.*|\.gitattributes)$/;

export const isPlanningFile = (path: string): boolean => PAPERWORK.test(path);

/** Plans and their evidence, which change with every tick and are no part of any task. */
export function isPaperwork(work: Work, path: string): boolean {
  if (isPlanningFile(path)) return true;
  if (!/\.md$|evidence\/|\.gitattributes$/i.test(path)) return false;
  const file = join(work.root, path);
  return file === work.tasksFile || isInside(work.folder, file);
}

/** Whose a changed file is. A task that lists no files owns all that no other task has in hand. */
export function ownership(work: Work, list: TaskList, task: Task): (path: string) => Owner {
  const isListed = covering(task.files);
  const others = list.tasks.filter((other) => other.key !== task.key && isInHand(work, other));
  const isTaken = covering(others.flatMap(({ files }) => files));
  return (path) => {
    const isNamed = task.files.includes(path) && join(work.root, path) !== work.tasksFile;
    if (!isNamed && isPaperwork(work, path)) return 'paperwork';
    if (isListed(path)) return 'listed';
    if (isTaken(path)) return 'another task';
    return task.files.length > 0 ? 'outside' : 'listed';
  };
}
