import { count } from '../../io/text.ts';
import type { CheckResult } from '../../proof/run-check.ts';
import { eitherMayBeWrong, failureText, findingLines, listOf } from '../../proof/wording.ts';
import type { Task } from '../documents/task-list.ts';
import { type Completion, reasonIn } from './complete.ts';

export function alreadyPasses({ tests }: CheckResult, isAgain: boolean): string {
  if (tests?.passed === 0) return 'Its check already passes, but runs no test yet.';
  return isAgain
    ? 'Its check already passes. If the work is not there yet, the new test shows nothing.'
    : 'Its check already passes, so only a new test that fails without the work can prove it.';
}

function remedyFor(task: Task, { verdict }: Completion): string {
  const again = `workflow task done ${task.id}`;
  if (verdict?.cause === 'ran no test') return 'Write a test that the check selects.';
  const isAboutTests = verdict?.cause === 'weakened' || verdict?.cause === 'changes behaviour';
  return isAboutTests ? eitherMayBeWrong(again) : '';
}

function refusalLines(task: Task, completion: Completion): string[] {
  const { result, verdict, repairsLeft } = completion;
  const why = reasonIn(completion);
  const reopen = `Fix the cause, or run \`workflow task reopen ${task.id}\`.`;
  const open =
    repairsLeft > 0
      ? `is not done: ${why ?? 'its check failed.'} ${count(repairsLeft, 'repair')} left.`
      : `is blocked: ${why ?? 'its check still fails.'} Stop trying, and tell the user.`;
  const state = task.done ? `is ticked, but ${why ?? 'its check fails.'} ${reopen}` : open;
  const showsOutput = result && (!verdict || verdict.cause === 'fails');
  return [showsOutput ? failureText(result) : '', `${task.id} ${state}`];
}

function standingText(task: Task, { result, verdict, proof }: Completion): string {
  if (result && !result.passed) return 'is done: all that fails failed before this work too.';
  if (result && task.kind === 'gate') return 'is done: its command passes.';
  if (proof?.onlyDocuments) return 'is done: only documents changed, which need no check.';
  if (!verdict) return 'is done but unproven: it has no check.';
  const isShortOfProof = verdict.standing === 'checked' && verdict.cause !== 'keeps behaviour';
  return `is done and ${verdict.standing}${isShortOfProof ? ', not proven' : ''}: ${verdict.why}`;
}

/** What `task done` says. With `keepsAll`, a run commits the files outside the task's list too. */
export function completionLines(task: Task, completion: Completion, keepsAll = false): string[] {
  const { accepted, verdict, outside } = completion;
  const include = `workflow task done ${task.id} --include <path>`;
  const advice = keepsAll ? '' : ` If one belongs to it, run \`${include}\`.`;
  return [
    ...(accepted
      ? [`${task.id} ${standingText(task, completion)}`]
      : refusalLines(task, completion)),
    ...findingLines(verdict?.findings ?? []),
    ...(verdict?.limits ?? []),
    remedyFor(task, completion),
    outside.length > 0 ? `Changed outside its files: ${listOf(outside)}.${advice}` : '',
  ].filter(Boolean);
}
