import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { statOf, writeAtomic } from '../../io/files.ts';
import type { Task } from '../documents/task-list.ts';
import { addTask } from '../planning/task-edits.ts';
import { deactivate } from './active.ts';
import type { Work } from './layouts.ts';
import { assertUsableName, createWork } from './lifecycle.ts';
import { PLANLESS } from './planless.ts';
import { assertInProject } from './worktree.ts';

interface Fix {
  kind: keyof typeof PLANLESS;
  name: string;
  goal: string;
  check: string;
}

/** Work of one task, which is proven like any other and leaves no documents to commit. */
export function createQuickFix(
  root: string,
  { kind, name, goal, check }: Fix,
): { work: Work; task: Task } {
  assertUsableName(root, name);
  const parent = join(root, PLANLESS[kind]);
  let unused = name;
  for (let number = 2; statOf(join(parent, unused)); number++) unused = `${name}-${number}`;
  assertInProject(root, parent);
  writeAtomic(join(parent, '.gitignore'), '*\n');

  const work = createWork(root, unused, { goal, folder: join(parent, unused), now: new Date() });
  try {
    return { work, task: addTask(work, goal, { check }) };
  } catch (error) {
    discard(work);
    throw error;
  }
}

export function discard(work: Work): void {
  deactivate(work.root, work.name);
  rmSync(work.folder, { recursive: true, force: true });
}
