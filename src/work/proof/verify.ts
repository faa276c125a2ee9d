import { headCommit } from '../../git/history.ts';
import type { Phase, Task, TaskList } from '../documents/task-list.ts';
import type { Work } from '../layouts.ts';
import { hasher } from './hashes.ts';
import { type CheckOptions, type CheckResult, runCheck } from './run-check.ts';
import { record, type Update } from './store.ts';
import { runRecord } from './tasks.ts';

export interface VerifyOptions extends CheckOptions {
  phase?: Phase;
  /** Also run what belongs to unfinished work. It is reported, never ticked. */
  all?: boolean;
  /** Commands to leave out. */
  skip: string[];
  onStart(command: string, position: number, total: number): void;
}

export interface Verification {
  results: (CheckResult & { ids: string[] })[];
  skipped: string[];
  /** Gates that are due but have no command: someone has to judge them. */
  manual: Task[];
}

/** Re-runs the checks of done tasks and the gates of finished phases, each distinct command once. */
export async function verify(
  work: Work,
  list: TaskList,
  options: VerifyOptions,
): Promise<Verification> {
  const isDue = (box: Task) =>
    box.done || (box.kind === 'gate' && (box.phase ?? list).tasks.every(({ done }) => done));
  const boxes = [...list.tasks, ...list.gates].filter(
    (box) => (!options.phase || box.phase === options.phase) && (options.all || isDue(box)),
  );
  const byCommand = new Map<string, Task[]>();
  for (const box of boxes) {
    if (box.check) byCommand.set(box.check, [...(byCommand.get(box.check) ?? []), box]);
  }
  const skipped = [...byCommand.keys()].filter((command) => options.skip.includes(command));
  for (const command of skipped) byCommand.delete(command);

  const results: Verification['results'] = [];
  for (const [command, owners] of byCommand) {
    options.onStart(command, results.length + 1, byCommand.size);
    const result = await runCheck(command, work.root, options);
    const [commit, hashesOf] = [headCommit(work.root), hasher(work)];
    const updates = owners.filter(isDue).map<Update>((task) => ({
      task,
      tick: task.kind === 'gate' ? result.passed : undefined,
      next: () => ({
        state: result.passed ? 'done' : 'failed',
        failures: 0,
        run: runRecord(result, commit, hashesOf(task.files)),
      }),
    }));
    record(work, updates);
    results.push({ ...result, ids: owners.map(({ id }) => id) });
  }
  return {
    results,
    skipped,
    manual: boxes.filter(({ kind, check, done }) => kind === 'gate' && !check && !done),
  };
}
