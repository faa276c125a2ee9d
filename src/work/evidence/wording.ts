import { count } from '../../io/text.ts';
import type { CheckResult } from '../../proof/run-check.ts';
import type { Task } from '../documents/task-list.ts';
import type { Completion } from './complete.ts';
import { listOf } from './grade.ts';

/** Such as "exit code 1; failed: adds tax". */
export function endingOf({ ending, tests }: CheckResult): string {
  const failing = [...new Set([...(tests?.failedNames ?? []), ...(tests?.broken ?? [])])];
  return failing.length > 0 ? `${ending}; failed: ${listOf(failing)}` : ending;
}

export function failureText(result: CheckResult): string {
  const { command, output } = result;
  return `$ ${command}\n${output ? `${output}\n` : ''}(${endingOf(result)})`;
}

export function alreadyPasses({ tests }: CheckResult, isAgain: boolean): string {
  if (tests?.passed === 0) return 'Its check already passes, but runs no test yet.';
  return isAgain
    ? 'Its check already passes. If the work is not there yet, the new test shows nothing.'
    : 'Its check already passes, so only a new test that fails without the work can prove it.';
}

function refusalLines(task: Task, { result, grade, repairsLeft }: Completion): string[] {
  const cause = grade?.why ?? 'its check failed.';
  const testChange = `workflow task done ${task.id} --test-change '<why>'`;
  const remedies = {
    weakened: `Put that back and make the code pass it. A test that passed before may be changed to expect the behaviour that was asked for, if it still runs. Only if the test itself was wrong, run \`${testChange}\`.`,
    'no tests': 'Write a test that the check selects.',
  };
  const remedy = grade && remedies[grade.outcome as keyof typeof remedies];
  const reopen = `Fix the cause, or run \`workflow task reopen ${task.id}\`.`;
  const open =
    repairsLeft > 0
      ? `is not done: ${cause} ${count(repairsLeft, 'repair')} left.`
      : `is blocked: ${grade?.why ?? 'its check still fails.'} Stop trying, and tell the user.`;
  const verdict = task.done ? `is ticked, but ${grade?.why ?? 'its check fails.'} ${reopen}` : open;
  return [result && !grade ? failureText(result) : '', `${task.id} ${verdict}`, remedy ?? ''];
}

function verdictOf({ result, grade }: Completion): string {
  if (grade)
    return `is done and ${grade.outcome}${grade.outcome === 'checked' ? ', not proven' : ''}: ${grade.why}`;
  return result ? 'is done: its command passes.' : 'is done but unproven: it has no check.';
}

/** What `task done` says. With `keepsAll`, a run commits the files outside the task's list too. */
export function completionLines(task: Task, completion: Completion, keepsAll = false): string[] {
  const { accepted, grade, outside } = completion;
  const include = `workflow task done ${task.id} --include <path>`;
  const advice = keepsAll ? '' : ` If one belongs to it, run \`${include}\`.`;
  return [
    ...(accepted ? [`${task.id} ${verdictOf(completion)}`] : refusalLines(task, completion)),
    grade?.followed?.length
      ? `Changed to follow the new behaviour: ${listOf(grade.followed)}.`
      : '',
    outside.length > 0 ? `Changed outside its files: ${listOf(outside)}.${advice}` : '',
  ].filter(Boolean);
}
