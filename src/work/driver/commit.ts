import { findRepository } from '../../git/repository.ts';
import { Refusal } from '../../io/errors.ts';
import { isFile } from '../../io/files.ts';
import { covering } from '../../proof/roles/roles.ts';
import type { Task } from '../documents/task-list.ts';
import { hashOfFile } from '../evidence/hashes.ts';
import { type Agenda, doubtedAmong } from './agenda.ts';
import { changedSincePassing, checkAgain } from './check-again.ts';
import type { Drive } from './drive.ts';
import { commitStrategy } from './flags.ts';
import { filesToCommit, makeCommit, takeCommitBack } from './make-commit.ts';
import { saveRun, stampOf } from './run.ts';

/** A blocked task whose half-made change lies in the files of one that is done. */
function entangled({ blocked, doubted }: Agenda, tasks: Task[]): Task | undefined {
  const changedSince = tasks.filter((task) => doubted.some(({ key }) => key === task.key));
  const shares = (a: Task, b: Task) =>
    a.files.length === 0 || b.files.length === 0 || a.files.some(covering(b.files));
  return blocked.find(
    (box) => box.kind === 'task' && changedSince.some((task) => shares(task, box)),
  );
}

/** A hook that stamps every commit would otherwise be checked after for ever. */
const MAX_ROUNDS = 2;

const hashesOf = (files: string[]): string =>
  files.map((file) => isFile(file) && hashOfFile(file)).join();

/**
 * Commits these tasks with the files that passed their checks, or returns why not. A hook such as
 * lint-staged may rewrite files. The commit is then taken back, and made again once they pass.
 */
async function commitTasks(drive: Drive, tasks: Task[], { scope }: Agenda): Promise<string[]> {
  const causes = await checkAgain(drive, changedSincePassing(drive, tasks));
  if (causes.length > 0) return causes;

  for (let round = 1; round <= MAX_ROUNDS; round++) {
    const toCommit = filesToCommit(drive, tasks);
    const before = hashesOf(toCommit.codePaths);
    const wasRewritten = () => hashesOf(toCommit.codePaths) !== before;
    let isMade = false;
    try {
      isMade = makeCommit(drive, tasks, toCommit);
    } catch (error) {
      // The pre-commit framework refuses a commit whose files it has just put right.
      if (round === MAX_ROUNDS || !(error instanceof Refusal && wasRewritten())) throw error;
    }
    if (!wasRewritten()) break;

    const affected = tasks.length > 0 ? tasks : doubtedAmong(drive.work, scope.tasks);
    const broken = await checkAgain(drive, affected);
    if (isMade && (broken.length > 0 || round < MAX_ROUNDS)) takeCommitBack(drive);
    if (broken.length > 0) return ["A commit hook rewrote the task's files, and now:", ...broken];
    if (round === 1) drive.notes.push('A commit hook rewrote files. Their checks still pass.');
  }
  return [];
}

/**
 * Commits what is done and not yet committed, if the run's strategy does so at this point. Returns
 * what has to be repaired first.
 */
export async function commitAt(
  point: 'task' | 'phase' | 'end',
  drive: Drive,
  agenda: Agenda,
): Promise<string[]> {
  const { work, run, notes } = drive;
  const strategy = findRepository(work.root) && commitStrategy(run.flags);
  const isNow = point === 'end' || strategy === 'per-task' || strategy === `per-${point}`;
  if (!strategy || !isNow) return [];
  const tasks = agenda.scope.tasks.filter(
    (task) => task.done && !run.committed.includes(stampOf(work, task)),
  );
  const obstacle = entangled(agenda, tasks);
  if (obstacle) {
    notes.push(`Nothing was committed: ${obstacle.id} is blocked halfway in the same files.`);
    return [];
  }
  const groups = strategy === 'per-task' ? tasks.map((task) => [task]) : [tasks];
  if (groups.length === 0 && point !== 'task') groups.push([]);
  for (const group of groups) {
    const causes = await commitTasks(drive, group, agenda);
    if (causes.length > 0) {
      if (agenda.inHand.length + agenda.blocked.length === 0) return causes;
      // Another task's half-made change may be the cause, and that is not for a repair to undo.
      notes.push(`Not committed yet: ${group.map(({ id }) => id).join(', ')}.`, ...causes);
      return [];
    }
    run.committed.push(...group.map((task) => stampOf(work, task)));
    run.repaired = [];
    run.uncommittedReasons = undefined;
    saveRun(work, run);
  }
  return [];
}
