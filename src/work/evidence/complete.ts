import { pathsOf } from '../../proof/change.ts';
import { withCopy } from '../../proof/copy.ts';
import type { ProofOptions, Verdict } from '../../proof/question.ts';
import type { CheckResult } from '../../proof/run-check.ts';
import { isRefused } from '../../proof/table.ts';
import { tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { isDebugging } from '../catalog/planless.ts';
import type { Task } from '../documents/task-list.ts';
import { readBaseline, saveBaseline } from './baseline.ts';
import { alreadyFailingIn, runGate } from './gate.ts';
import { type Claims, gradeTask } from './grade-task.ts';
import { evidenceOf } from './read.ts';
import { proofRecord, runRecord, vouchedFor } from './recording.ts';
import type { Evidence, Proof } from './schema.ts';
import { assertNotBlocked, havingSeen } from './start.ts';
import { record, type Update } from './store.ts';
import { changeOfTask } from './task-change.ts';

export const MAX_REPAIRS = 3;

export interface CompletionOptions extends ProofOptions, Claims {
  /** Files that belong to the task, besides those that it lists. */
  include?: string[];
}

export interface Completion {
  accepted: boolean;
  /** Missing for a task without a check. */
  result?: CheckResult;
  /** Missing without a check, and for a gate that runs no tests. */
  verdict?: Verdict;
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

type Attempt = Omit<Completion, 'repairsLeft'> & { run?: Evidence['run'] };

async function attemptGate(work: Work, gate: Task, options: CompletionOptions): Promise<Attempt> {
  const { check } = gate;
  if (!check) return { accepted: true, outside: [] };
  const tasks = (gate.phase ?? tasksOf(work)).tasks.filter(({ done }) => done);
  const vouched = vouchedFor(work, gate);
  const excuses = options.testChange ? [{ reason: options.testChange }] : [];
  const { result, passes, verdict } = await withCopy(work.root, options, (copy) =>
    runGate(check, { work, tasks, copy }, { ...options, excuses }),
  );
  const accepted = passes && verdict?.standing !== 'weakened';
  const alreadyFailing = alreadyFailingIn(verdict);
  const ran = { ...runRecord(result, vouched), command: check, passed: accepted };
  const run = alreadyFailing.length > 0 ? { ...ran, alreadyFailing } : ran;
  return { accepted, result, verdict, run, outside: [] };
}

function attemptOnce(work: Work, task: Task, options: CompletionOptions): Promise<Attempt> {
  const { testChange, keepsBehaviour, include = [] } = options;
  const earlier = task.done ? withIncluded(evidenceOf(work, task)?.proof, include) : undefined;
  const baseline = readBaseline(work, task);
  const subject = { work, list: tasksOf(work), task, baseline, earlier };
  return withCopy(work.root, options, async (copy) => {
    const found = await changeOfTask(subject, options, copy);
    const outside = pathsOf(found.change.parts).filter((path) => !found.isListed(path));
    if (!task.check) return { accepted: true, proof: proofRecord(found), outside };

    // Before the runs, so that a file which changes meanwhile is not vouched for.
    const vouched = vouchedFor(work, task, found);
    const claims = { testChange, keepsBehaviour: keepsBehaviour || task.keepsBehaviour };
    const verdict = await gradeTask(subject, found, copy, claims);
    const { result, cause } = verdict;
    if (baseline || !earlier) saveBaseline(work, task, havingSeen(found, result));
    const run = { ...runRecord(result, vouched), command: task.check };
    const proof =
      cause === 'fails' && !result.passed ? earlier : proofRecord(found, verdict, claims);
    return { accepted: !isRefused(verdict), result, run, verdict, proof, outside };
  });
}

/** A verdict is about the bytes that were run, so it is reached again if they changed meanwhile. */
async function attemptTask(work: Work, listed: Task, options: CompletionOptions): Promise<Attempt> {
  const { include = [] } = options;
  const task = { ...listed, files: listed.files.length > 0 ? [...listed.files, ...include] : [] };
  const attempt = await attemptOnce(work, task, options);
  const vouched = attempt.run?.files ?? {};
  const now = vouchedFor(work, { ...task, files: Object.keys(vouched) }).files;
  const hasChanged = Object.keys(vouched).some((file) => now[file] !== vouched[file]);
  return attempt.accepted && hasChanged ? attemptOnce(work, task, options) : attempt;
}

/** Moves files that were recorded as outside the task into its change. */
function withIncluded(proof: Proof | undefined, include: string[]): Proof | undefined {
  const isIncluded = (path: string) => include.some((file) => `/${path}`.endsWith(`/${file}`));
  const outside = Object.entries(proof?.outside ?? {});
  const part = (wanted: boolean) =>
    Object.fromEntries(outside.filter(([path]) => isIncluded(path) === wanted));
  return proof && { ...proof, change: { ...proof.change, ...part(true) }, outside: part(false) };
}

/** What the verdict has to say, unless that is only that the check failed. */
export const reasonIn = ({ verdict }: Pick<Completion, 'verdict'>): string | undefined =>
  verdict?.cause === 'fails' && !verdict.result.passed ? undefined : verdict?.why;

function settle(work: Work, task: Task, { run, ...outcome }: Attempt): Completion {
  const { accepted, proof } = outcome;
  function next(old: Evidence | undefined): Next {
    if (accepted) return { state: 'done', failures: 0, run, proof };
    const failure = afterFailure(work, task, old, reasonIn(outcome));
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

/** Ticks a task or gate, unless its check fails, a test was weakened or no test ran. */
export async function completeTask(
  work: Work,
  task: Task,
  options: CompletionOptions,
): Promise<Completion> {
  if (!task.check) assertNotBlocked(work, task);
  const attempt = task.kind === 'gate' ? attemptGate : attemptTask;
  return settle(work, task, await attempt(work, task, options));
}
