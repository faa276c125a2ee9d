import { join } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { isFile } from '../../io/files.ts';
import { takeLock } from '../../io/lock.ts';
import { shownPath, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { stateFolder } from '../catalog/worktree.ts';
import type { Task } from '../documents/task-list.ts';
import { saveCheckpoint } from '../notes/notes.ts';
import { noTasksIn } from '../progress/status.ts';
import { type Agenda, agendaOf } from './agenda.ts';
import { commitAt } from './commit.ts';
import { type Drive, type Step, stepOf } from './drive.ts';
import { isOn } from './flags.ts';
import { passGates, repairStep } from './gates.ts';
import { handOut, stillInHand } from './hand-out.ts';
import { CannotCommit, noteCommit } from './make-commit.ts';
import { recordReport, reportStep } from './report.ts';
import { reviewStep } from './review-step.ts';
import { type Run, readRun, saveRun, stampOf } from './run.ts';

/** Another call may be running a whole test suite. */
const PATIENCE_MS = 600_000;

/** Parallel calls take turns, and each begins by reading the run as the last one left it. */
export async function inTurn<T>(
  drive: Drive,
  action: () => Promise<T>,
  resume = () => readRun(drive.work) ?? drive.run,
): Promise<T> {
  const release = takeLock(join(stateFolder(drive.work.root), 'driver-lock'), PATIENCE_MS);
  try {
    drive.run = resume();
    // Also before the action, so that a run that is killed in its first step keeps its flags.
    saveRun(drive.work, drive.run);
    return await action();
  } finally {
    saveRun(drive.work, drive.run);
    release();
  }
}

const labelOf = ({ id, text }: Task): string => `${id} ${text}`;

function markClosed({ work, run }: Drive, { toClose, toStart }: Agenda): void {
  const tasks = toClose.filter(({ kind }) => kind === 'task');
  run.closed.push(...tasks.map((task) => stampOf(work, task)));
  run.hasResults = true;
  run.isCommitDue = true;
  // First, so that a call after a kill does not close the phase again.
  saveRun(work, run);
  if (tasks.length > 0)
    saveCheckpoint(work, { completed: tasks.map(labelOf), next: toStart.map(labelOf) }, new Date());
}

const THE_CHECK_DECIDES = 'A task is committed only with the files that passed its check.';

const LOST_FLAGS =
  "This run's saved state was damaged or deleted, and its flags are lost. From then on it counts as --no-commit --no-parallel. Tell the user. If they want commits: `workflow next --commit-strategy per-phase`.";

/** Git's hooks or the scan for secrets may refuse a commit, which is then repaired like a gate. */
async function tryCommit(
  point: 'task' | 'phase' | 'end',
  drive: Drive,
  agenda: Agenda,
): Promise<Step | undefined> {
  try {
    const causes = await commitAt(point, drive, agenda);
    return causes.length > 0 ? repairStep(drive, causes, THE_CHECK_DECIDES) : undefined;
  } catch (error) {
    if (error instanceof CannotCommit)
      return stepOf(
        'question',
        error.message,
        '`workflow next --no-commit` goes on without commits.',
      );
    if (error instanceof Refusal) return repairStep(drive, [error.message]);
    throw error;
  }
}

function pauseAfter({ toClose, toStart }: Agenda): Step | undefined {
  const [closed, next] = [toClose[0]?.phase, toStart[0]?.phase];
  if (!closed || !next) return undefined;
  return stepOf(
    'question',
    `Done: ${closed.title}. Next: ${next.title}.`,
    'Tell the user what it changed, and ask whether to go on. On a yes, run `workflow next`.',
  );
}

async function nextStep(drive: Drive, isBriefed: boolean): Promise<Step> {
  const { work, run } = drive;
  const list = tasksOf(work);
  const agenda = agendaOf(work, list, run);
  const { isClosing, isAtEnd, inHand, toStart } = agenda;

  noteCommit(drive);
  if (run.hasLostFlags && (!isBriefed || isAtEnd)) drive.notes.push(LOST_FLAGS);

  if (isClosing) {
    const obstacle = await passGates(drive, list, agenda);
    if (obstacle) return obstacle;
    markClosed(drive, agenda);
  }
  const review = isAtEnd ? reviewStep(drive, agenda) : undefined;
  const isOver = isAtEnd && !review;
  // Before the commit, so that the report goes in with the work.
  if (isOver) recordReport(drive);

  const point = isOver ? 'end' : run.isCommitDue ? 'phase' : 'task';
  const refusal = await tryCommit(point, drive, agenda);
  if (refusal) return refusal;
  if (isClosing) run.repairs = 0;
  run.isCommitDue = undefined;

  if (isAtEnd) return review ?? reportStep(drive);
  if (inHand.length > 0) return stillInHand(drive, inHand, isBriefed);
  const pause = isOn(run.flags, 'auto') ? undefined : pauseAfter(agenda);
  return pause ?? handOut(drive, toStart);
}

export const planStep = (work: Work): Step =>
  stepOf(
    'plan',
    work.layout !== 'native' && isFile(work.tasksFile) && noTasksIn(work),
    `${shownPath(work)} has no tasks. Write them as \`workflow guide tasks\` says, then run \`workflow validate\` and \`workflow next --dry-run\`.`,
  );

/**
 * Does every mechanical step that is due, and returns the first that needs judgement.
 * Without `resume` it follows a finished task, whose caller has the briefs of those still in hand.
 */
export function advance(drive: Drive, resume?: () => Run): Promise<Step> {
  async function takeStep(): Promise<Step> {
    const step = await nextStep(drive, !resume);
    drive.run.step = step.step;
    if (step.step === 'review') drive.run.reviewedIn = drive.host.env.CLAUDE_CODE_SESSION_ID ?? '';
    return step;
  }
  return inTurn(drive, takeStep, resume);
}
