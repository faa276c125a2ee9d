import { type CheckResult, runCheck } from '../../proof/run-check.ts';
import { tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { isDebugging } from '../catalog/planless.ts';
import type { Task } from '../documents/task-list.ts';
import { readBaseline, saveBaseline } from './baseline.ts';
import { type Grade, grade, needsCopy } from './grade.ts';
import { inLab, type ProofOptions } from './lab.ts';
import { evidenceOf } from './read.ts';
import { proofRecord, runRecord, vouchedFor } from './recording.ts';
import type { Evidence, Proof } from './schema.ts';
import { assertNotBlocked, havingSeen } from './start.ts';
import { record, type Update } from './store.ts';
import { openTrial, type Trial } from './trial.ts';

export const MAX_REPAIRS = 3;

export interface CompletionOptions extends ProofOptions {
  /** Why a test had to change. */
  testChange?: string;
  /** Files that belong to the task, besides those that it lists. */
  include?: string[];
}

export interface Completion {
  accepted: boolean;
  /** Missing for a task without a check. */
  result?: CheckResult;
  /** Missing for a gate, and when the check failed. */
  grade?: Grade;
  proof?: Proof;
  /** Changed files that the task does not list. */
  outside: string[];
  repairsLeft: number;
}

type Next = ReturnType<Update['next']>;

/** A bug's first fix is a guess at its cause, so it counts as one of the three. */
const attemptsAt = (work: Work): number => (isDebugging(work) ? MAX_REPAIRS : MAX_REPAIRS + 1);

/** The last failure blocks the task. */
function afterFailure(work: Work, task: Task, old: Evidence | undefined, why?: string): Next {
  const failures = (old?.failures ?? 0) + 1;
  if (old?.state === 'blocked') return { state: 'blocked', reason: old.reason, failures };
  if (failures < attemptsAt(work) || task.done) return { state: 'failed', reason: why, failures };
  const cause = why?.replace(/\.$/, '') ?? 'its check still fails';
  const reason = `${cause} after ${MAX_REPAIRS} ${isDebugging(work) ? 'fixes' : 'repairs'}`;
  return { state: 'blocked', reason, failures };
}

/** A pass in the copy also shows that the copy works, which spares a run. Only the real tree can fail a task. */
async function runOnNewWork(work: Work, task: Task, trial: Trial, options: ProofOptions) {
  if (trial.without && needsCopy(trial)) {
    const vouched = vouchedFor(work, task, trial);
    const result = await trial.without([]);
    if (result.passed && result.tests?.passed !== 0) return { result, vouched };
  }
  const result = await runCheck(trial.check, work.root, options);
  return { result, vouched: vouchedFor(work, task, trial) };
}

type Attempt = Omit<Completion, 'repairsLeft'> & { run?: Evidence['run'] };

async function attemptGate(work: Work, gate: Task, options: ProofOptions): Promise<Attempt> {
  if (!gate.check) return { accepted: true, outside: [] };
  const result = await runCheck(gate.check, work.root, options);
  const run = runRecord(result, vouchedFor(work, gate));
  return { accepted: result.passed, result, run, outside: [] };
}

function attemptTask(work: Work, listed: Task, options: CompletionOptions): Promise<Attempt> {
  const { testChange, include = [] } = options;
  const task = { ...listed, files: listed.files.length > 0 ? [...listed.files, ...include] : [] };
  return inLab(work.root, options, async (lab) => {
    const earlier = task.done ? withIncluded(evidenceOf(work, task)?.proof, include) : undefined;
    const subject = {
      work,
      list: tasksOf(work),
      task,
      baseline: readBaseline(work, task),
      earlier,
    };
    const trial = openTrial(subject, options, lab);
    const unlisted = trial.change.parts.filter((part) => !part.listed);
    const outside = [...new Set(unlisted.map(({ path }) => path))];
    if (!task.check) return { accepted: true, proof: proofRecord(trial, undefined), outside };

    const { result, vouched } = await runOnNewWork(work, task, trial, options);
    const run = runRecord(result, vouched);
    if (subject.baseline || !earlier) saveBaseline(work, task, havingSeen(trial, result));
    if (!result.passed) return { accepted: false, result, run, proof: earlier, outside };
    const graded = await grade(trial, result, testChange);
    const proof = proofRecord(trial, graded, testChange);
    return { accepted: proof.standing !== 'unproven', result, run, grade: graded, proof, outside };
  });
}

/** Moves files that were recorded as outside the task into its change. */
function withIncluded(proof: Proof | undefined, include: string[]): Proof | undefined {
  const isIncluded = (path: string) => include.some((file) => `/${path}`.endsWith(`/${file}`));
  const outside = Object.entries(proof?.outside ?? {});
  const part = (wanted: boolean) =>
    Object.fromEntries(outside.filter(([path]) => isIncluded(path) === wanted));
  return proof && { ...proof, change: { ...proof.change, ...part(true) }, outside: part(false) };
}

function settle(work: Work, task: Task, { run, ...outcome }: Attempt): Completion {
  const { accepted, proof } = outcome;
  function next(old: Evidence | undefined): Next {
    if (accepted) return { state: 'done', failures: 0, run, proof };
    const failure = afterFailure(work, task, old, outcome.grade?.why);
    return { ...failure, run, proof: task.done ? proof : undefined };
  }
  const [evidence] = record(work, [{ task, tick: accepted || undefined, next }]);
  const failures = evidence?.failures ?? 0;
  const repairsLeft = evidence?.state === 'blocked' ? 0 : attemptsAt(work) - failures;
  return { ...outcome, repairsLeft };
}

/** Counts a check that failed somewhere else, such as in the task's own worktree. */
export const failTask = (work: Work, task: Task, result: CheckResult): Completion =>
  settle(work, task, { accepted: false, result, outside: [] });

/** Ticks a task or gate, unless its check fails, its judge was weakened or no test ran. */
export async function completeTask(
  work: Work,
  task: Task,
  options: CompletionOptions,
): Promise<Completion> {
  if (!task.check) assertNotBlocked(work, task);
  const attempt = task.kind === 'gate' ? attemptGate : attemptTask;
  return settle(work, task, await attempt(work, task, options));
}
