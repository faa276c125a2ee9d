import { Refusal } from '../../io/errors.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task } from '../documents/task-list.ts';
import { record } from './store.ts';

export function blockTask(work: Work, task: Task, reason: string): void {
  if (task.done)
    throw new Refusal(`${task.id} is done. Run \`workflow task reopen ${task.id}\` first.`);
  record(work, [
    {
      task,
      next: (old) => ({
        state: 'blocked',
        reason,
        failures: old?.failures ?? 0,
        ...(old?.run && { run: old.run }),
      }),
    },
  ]);
}

/** Clears the tick or the block. The phase's gates open too, since they vouched for the old work. */
export function reopenTask(work: Work, task: Task, reason: string | undefined): void {
  const gates = task.kind === 'task' ? (task.phase?.gates.filter(({ done }) => done) ?? []) : [];
  const next = () => ({ state: 'reopened', failures: 0, ...(reason && { reason }) }) as const;
  record(
    work,
    [task, ...gates].map((box) => ({ task: box, tick: false, next })),
  );
}
