import { headCommit } from '../../git/history.ts';
import { openStore } from '../../git/snapshots/store.ts';
import { protectFromGc } from '../../git/snapshots/upkeep.ts';
import { Refusal } from '../../io/errors.ts';
import { isCodePart } from '../../proof/change.ts';
import { copyOf, type ProjectCopy } from '../../proof/copy.ts';
import type { ProofOptions } from '../../proof/question.ts';
import { type CheckResult, runCheck } from '../../proof/run-check.ts';
import { tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task } from '../documents/task-list.ts';
import { type Baseline, readBaseline, saveBaseline, seenRunOf } from './baseline.ts';
import type { Subject } from './old-state.ts';
import { blockedReason, isInHand } from './read.ts';
import { boundStore } from './space.ts';
import { record } from './store.ts';
import { changeOfTask, rolesNow, type TaskChange } from './task-change.ts';
import { surveyOf } from './without-git.ts';

export function assertNotBlocked(work: Work, task: Task): void {
  const reason = blockedReason(work, task);
  const wayOut = `Once that is settled, run \`workflow task reopen ${task.id}\`.`;
  if (reason) throw new Refusal(`${task.id} is blocked: ${reason}\n${wayOut}`);
}

/** The baseline, with this run in it if it failed before any of the work was there. */
export function havingSeen(found: TaskChange, result: CheckResult | undefined): Baseline {
  const { baseline, change } = found;
  const hasWork = change.parts.some((part) => isCodePart(part) && found.isListed(part.path));
  // A failure by the clock may only have been a slow machine.
  if (!result || result.passed || result.timedOut || hasWork) return baseline;
  const failure = { passed: false, failing: result.tests?.failedNames, ...found.inputs() };
  return { ...baseline, failures: [...baseline.failures, failure] };
}

function baselineNow(
  subject: Subject,
  options: ProofOptions,
  copy?: ProjectCopy,
  run?: CheckResult,
): Baseline {
  const { work, task } = subject;
  return {
    version: 1,
    at: new Date().toISOString(),
    started: true,
    check: task.check,
    commit: headCommit(work.root),
    tree: copy?.tree,
    survey: copy ? undefined : surveyOf(work.root, rolesNow(subject, options)),
    first: run && seenRunOf(run),
    failures: [],
  };
}

/**
 * Notes where tasks begin, and returns each check's result by command. Starting a task again keeps
 * its beginning, and is how its new test is seen to fail.
 */
export async function startTasks(work: Work, tasks: Task[], options: ProofOptions) {
  for (const task of tasks) {
    const wayOut = `To work on it again, run \`workflow task reopen ${task.id}\`.`;
    if (task.done) throw new Refusal(`${task.id} is done. ${wayOut}`);
    assertNotBlocked(work, task);
  }
  const results = new Map<string | undefined, CheckResult>();
  for (const { check } of tasks)
    if (check && !results.has(check)) results.set(check, await runCheck(check, work.root, options));

  // After the runs, so that what they leave behind is not taken for work.
  const store = openStore(work.root, options.env);
  const copy = store && copyOf(store, work.root, options);
  if (copy) protectFromGc(copy.store, copy.tree);
  for (const task of tasks.filter(({ kind }) => kind === 'task')) {
    const subject = { work, list: tasksOf(work), task };
    const result = results.get(task.check);
    // One that was started elsewhere may be half done, so its beginning has to be worked out.
    const isNew = !(copy && isInHand(work, task));
    const known = readBaseline(work, task);
    const baseline = known ?? (isNew ? baselineNow(subject, options, copy, result) : undefined);
    const found = await changeOfTask({ ...subject, baseline }, options, copy);
    saveBaseline(work, task, havingSeen(found, result));
  }
  record(
    work,
    tasks.map((task) => ({
      task,
      next: (old) => ({ state: 'started', failures: old?.failures ?? 0 }),
    })),
  );
  if (store) boundStore(store);
  return results;
}
