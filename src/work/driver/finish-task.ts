import { messageOf, Refusal } from '../../io/errors.ts';
import { NotApproved } from '../../io/limit.ts';
import { runCheck } from '../../proof/run-check.ts';
import { listOf } from '../../proof/wording.ts';
import { shownPath } from '../catalog/contents.ts';
import type { Task } from '../documents/task-list.ts';
import { blockTask } from '../evidence/block.ts';
import {
  type Completion,
  type CompletionOptions,
  completeTask,
  failTask,
} from '../evidence/complete.ts';
import { advance, inTurn } from './advance.ts';
import { doubtedAmong } from './agenda.ts';
import { type Drive, type Step, stepOf } from './drive.ts';
import { pathsOf } from './task-paths.ts';
import { bringBack, worktreeOf } from './worktrees.ts';

/** Finishes a task of a run. One with a worktree must pass there first, and then on the combined tree. */
export async function finishTask(
  drive: Drive,
  task: Task,
  options: CompletionOptions,
): Promise<Completion> {
  const { work } = drive;
  const place = worktreeOf(work, task);
  if (!place) return completeTask(work, task, options);

  const result = task.check ? await runCheck(task.check, place, options) : undefined;
  if (result && !result.passed) return failTask(work, task, result);
  return inTurn(drive, () => {
    const folder = drive.run.worktrees[task.key]?.folder;
    const conflicts = bringBack(drive, task);
    if (conflicts.length > 0) {
      const reason = `its change conflicts with the project in ${listOf(conflicts)}, and is kept in ${shownPath(work, folder)}`;
      blockTask(work, task, reason);
      throw new Refusal(`${task.id} is blocked: ${reason}.`);
    }
    drive.notes.push(`${task.id} was merged into the project, and its worktree removed.`);
    return completeTask(work, task, options);
  });
}

/** Whether the task is proven, and the run takes all that it changed for its own. */
export function keepsAll(drive: Drive, task: Task, { verdict, outside }: Completion): boolean {
  if (verdict?.standing !== 'proven' || outside.length === 0) return false;
  const own = pathsOf(drive, task);
  return outside.every((path) => own.some((each) => `/${each}`.endsWith(`/${path}`)));
}

/** The task is done whatever happens next, so a fault here must not hide that. */
export async function stepAfter(drive: Drive, task: Task, { result }: Completion): Promise<Step> {
  try {
    const isCurrent = result?.passed && doubtedAmong(drive.work, [task]).length === 0;
    drive.justPassed = isCurrent ? result : undefined;
    return await advance(drive);
  } catch (error) {
    if (error instanceof NotApproved)
      throw new NotApproved(`The task is done. ${error.message}\nThen run \`workflow next\`.`);
    return stepOf('repair', messageOf(error), 'Once that is settled, run `workflow next`.');
  }
}
