import type { Work } from '../catalog/layouts.ts';
import type { Task } from '../documents/task-list.ts';
import { checkAtStart } from '../evidence/old-state.ts';

/** What a call needs approved: all that it may do beyond bookkeeping. */
export interface Needs {
  /** The project's commands, as exact texts. */
  commands: string[];
  /** Makes a branch, a worktree or a commit, and so runs git's hooks. */
  commits?: boolean;
}

export const together = (all: Needs[]): Needs => ({
  commands: [...new Set(all.flatMap(({ commands }) => commands))],
  commits: all.some(({ commits }) => commits),
});

/** What grading these tasks may run: each one's check, and the one that it began with. */
export function checksBehind(work: Work, tasks: Task[]): string[] {
  const checked = tasks.filter(({ check }) => check);
  const oldChecks = checked
    .filter(({ kind }) => kind === 'task')
    .map((task) => checkAtStart(work, task));
  return [...checked.map(({ check }) => check), ...oldChecks].flatMap((check) => check || []);
}
