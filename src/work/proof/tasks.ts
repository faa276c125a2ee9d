import { headCommit } from '../../git/history.ts';
import { Refusal } from '../../io/errors.ts';
import type { Task } from '../documents/task-list.ts';
import type { Work } from '../layouts.ts';
import { type Hashes, hasher } from './hashes.ts';
import { blockedReason } from './peek.ts';
import { type CheckOptions, type CheckResult, runCheck } from './run-check.ts';
import type { Evidence } from './schema.ts';
import { record } from './store.ts';

const MAX_REPAIRS = 3;

export function runRecord(
  { command, passed, exitCode }: CheckResult,
  commit: string | undefined,
  files: Hashes,
): Evidence['run'] {
  return { command, passed, exitCode, commit: commit ?? null, files };
}

function assertNotBlocked(work: Work, task: Task): void {
  const reason = blockedReason(work, task);
  if (reason)
    throw new Refusal(
      `${task.id} is blocked: ${reason}\nOnce that is settled, run \`workflow task reopen ${task.id}\`.`,
    );
}

/** Returns the check's result before any work, which should be a failure. */
export async function startTask(
  work: Work,
  task: Task,
  options: CheckOptions,
): Promise<CheckResult | undefined> {
  if (task.done)
    throw new Refusal(
      `${task.id} is done. To work on it again, run \`workflow task reopen ${task.id}\`.`,
    );
  assertNotBlocked(work, task);
  const result = task.check ? await runCheck(task.check, work.root, options) : undefined;
  record(work, [{ task, next: (old) => ({ state: 'started', failures: old?.failures ?? 0 }) }]);
  return result;
}

export interface Completion {
  /** Missing for a task without a check. */
  result?: CheckResult;
  repairsLeft: number;
}

/** Ticks the task unless its check fails. The failure after the last repair blocks it. */
export async function completeTask(
  work: Work,
  task: Task,
  options: CheckOptions,
): Promise<Completion> {
  if (!task.check) {
    assertNotBlocked(work, task);
    record(work, [{ task, tick: true, next: () => ({ state: 'done', failures: 0 }) }]);
    return { repairsLeft: MAX_REPAIRS };
  }
  const result = await runCheck(task.check, work.root, options);
  const run = runRecord(result, headCommit(work.root), hasher(work)(task.files));
  function next(old: Evidence | undefined) {
    if (result.passed) return { state: 'done', failures: 0, run } as const;
    const failures = (old?.failures ?? 0) + 1;
    if (old?.state === 'blocked')
      return { state: 'blocked', reason: old.reason, failures, run } as const;
    if (failures <= MAX_REPAIRS || task.done) return { state: 'failed', failures, run } as const;
    return {
      state: 'blocked',
      reason: `its check still fails after ${MAX_REPAIRS} repairs`,
      failures,
      run,
    } as const;
  }
  const [evidence] = record(work, [{ task, tick: result.passed || undefined, next }]);
  return {
    result,
    repairsLeft: evidence?.state === 'blocked' ? 0 : MAX_REPAIRS + 1 - (evidence?.failures ?? 0),
  };
}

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
