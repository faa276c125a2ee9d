import type { Work } from '../catalog/layouts.ts';
import type { Task } from '../documents/task-list.ts';
import { checkAtStart } from '../evidence/old-state.ts';

/** What a call may do beyond bookkeeping. */
export interface Reach {
  /** The project's commands, as exact texts. */
  commands: string[];
  /** Makes a branch, a worktree or a commit, and so runs git's hooks. */
  commits?: boolean;
}

export const together = (reaches: Reach[]): Reach => ({
  commands: [...new Set(reaches.flatMap(({ commands }) => commands))],
  commits: reaches.some(({ commits }) => commits),
});

/** What grading these tasks may run: each one's check, and the one that it began with. */
export function checksBehind(work: Work, tasks: Task[]): string[] {
  const checked = tasks.filter(({ check }) => check);
  const oldChecks = checked
    .filter(({ kind }) => kind === 'task')
    .map((task) => checkAtStart(work, task));
  return [...checked.map(({ check }) => check), ...oldChecks].flatMap((check) => check || []);
}
