import { resolve } from 'node:path';
import { loadConfig } from '../../config/load.ts';
import { Refusal } from '../../io/errors.ts';
import type { Host } from '../../io/host.ts';
import { oneLine } from '../../io/text.ts';
import { runCheck } from '../../proof/run-check.ts';
import { failureText } from '../../proof/wording.ts';
import { shownPath, tasksOf } from '../../work/catalog/contents.ts';
import type { Work } from '../../work/catalog/layouts.ts';
import { isDebugging } from '../../work/catalog/planless.ts';
import { selectWork } from '../../work/catalog/select.ts';
import { findTask, type Task } from '../../work/documents/task-list.ts';
import { callerOf, noteImplementing } from '../../work/driver/conversation.ts';
import { finishTask, keepsAll, stepAfter } from '../../work/driver/finish-task.ts';
import { runInProgress, storedRun } from '../../work/driver/run.ts';
import { atHome } from '../../work/driver/task-worktree-owner.ts';
import { worktreeOf } from '../../work/driver/worktrees.ts';
import { blockTask, reopenTask } from '../../work/evidence/block.ts';
import { type Completion, completeTask, reasonIn } from '../../work/evidence/complete.ts';
import { isInHand, nextTasks } from '../../work/evidence/read.ts';
import { startTasks } from '../../work/evidence/start.ts';
import { alreadyPasses, completionLines } from '../../work/evidence/wording.ts';
import { briefFor, briefText } from '../../work/planning/brief.ts';
import { type Call, command } from '../command.ts';
import { drivenOutcome, driveOf } from '../driving.ts';
import {
  proofOptions,
  testChangeOf,
  testChangeOption,
  timeoutOption,
  workOption,
} from '../work-options.ts';

export function chosen(call: { host: Host; args: string[]; options: { work?: string } }) {
  const work = selectWork(atHome(call.host), call.options.work);
  const list = tasksOf(work);
  const task = findTask(list, call.args[0] ?? '');
  const awaited = list.tasks.filter((other) => !other.done && task.after.includes(other.id));
  const ids = awaited.map(({ id }) => id).join(', ');
  return { work, task, warnings: ids ? [`${task.id} is after ${ids}, which is still open.`] : [] };
}

/** In a task's worktree the new test is there, so that is where it is seen to fail. */
async function runAtStart(call: Call<typeof timeoutOption>, work: Work, task: Task) {
  const options = await proofOptions(call);
  const place = worktreeOf(work, task);
  if (place && task.check) return runCheck(task.check, place, options);
  return (await startTasks(work, [task], options)).get(task.check);
}

const start = command({
  name: 'task start',
  args: '<id>',
  summary: 'Begin a task, or see its new test fail: runs its check',
  options: { ...workOption, ...timeoutOption },
  async run(call) {
    const { work, task, warnings } = chosen(call);
    const isAgain = isInHand(work, task);
    const result = await runAtStart(call, work, task);
    noteImplementing(callerOf(call.host), work);
    if (result?.passed) warnings.push(alreadyPasses(result, isAgain));
    const text = [
      `Started ${task.id}: ${task.text}`,
      ...(result && !result.passed
        ? [failureText(result), 'Its check fails, as it should before the work.']
        : []),
      ...warnings.map((warning) => `Warning: ${warning}`),
    ];
    const json = { id: task.id, alreadyPasses: result?.passed ?? false, warnings };
    return { json, text: text.join('\n') };
  },
});

const GO_ON = '`workflow next` goes on with what does not wait for it.';

function wayOnWithoutRun(work: Work): string[] {
  if (storedRun(work).problem) return ["The run's saved state is lost. Run `workflow next`."];
  return nextTasks(work, tasksOf(work), 1).ready.map(({ id, text }) => `Next: ${id} ${text}`);
}

const RETHINK =
  'Three failed fixes suggest that the cause is not understood. Show the user what is ruled out, and question the approach together.';

function completionJson(task: Task, completion: Completion, warnings: string[]) {
  const { accepted, result, verdict, proof, outside, repairsLeft } = completion;
  const recorded = proof?.onlyDocuments ? 'docs' : proof?.standing;
  const standing = recorded ?? (result ? 'checked' : 'unproven');
  return {
    id: task.id,
    done: task.done || accepted,
    proven: verdict?.standing === 'proven',
    standing: accepted ? standing : null,
    why: reasonIn(completion) ?? null,
    findings: verdict?.findings ?? [],
    limits: verdict?.limits ?? [],
    check: result ?? null,
    outside,
    warnings,
    ...(!accepted && { repairsLeft }),
  };
}

const done = command({
  name: 'task done',
  args: '<id>',
  summary: "Run a task's check, grade it proven or checked, and tick it",
  options: {
    ...workOption,
    ...timeoutOption,
    ...testChangeOption,
    'keeps-behaviour': { help: 'A refactoring: it is done when the old tests pass unchanged' },
    include: {
      value: 'path',
      repeatable: true,
      help: 'A changed file that belongs to the task, though it does not list it',
    },
    'no-next': { help: 'In a run, leave the next step to whoever handed out the task' },
  },
  async run(call) {
    const { work, task, warnings } = chosen(call);
    const testChange = testChangeOf(call);
    const keepsBehaviour = call.options['keeps-behaviour'];
    const include = call.options.include?.map((path) =>
      shownPath(work, resolve(call.host.cwd, path)),
    );
    const options = { ...(await proofOptions(call)), testChange, keepsBehaviour, include };
    const run = runInProgress(work);
    const drive = run && (await driveOf({ ...call, host: atHome(call.host) }, work, run));
    noteImplementing(callerOf(call.host), work);
    const completion = await (drive
      ? finishTask(drive, task, options)
      : completeTask(work, task, options));

    const json = completionJson(task, completion, warnings);
    const text = [
      ...(drive?.notes.splice(0) ?? []),
      ...completionLines(task, completion, drive && keepsAll(drive, task, completion)),
      ...warnings,
    ];
    const drives = drive && !call.options['no-next'];
    if (!completion.accepted) {
      const isBlocked = completion.repairsLeft === 0;
      if (isBlocked && isDebugging(work)) text.push(RETHINK);
      else if (isBlocked && drives) text.push(GO_ON);
      return { json, text: text.join('\n'), failed: true };
    }
    if (drives) {
      const next = drivenOutcome(drive, await stepAfter(drive, task, completion));
      return { json: { ...json, next: next.json }, text: [...text, '', next.text].join('\n') };
    }
    return { json, text: [...text, ...(drive ? [] : wayOnWithoutRun(work))].join('\n') };
  },
});

const block = command({
  name: 'task block',
  args: '<id> <reason...>',
  summary: 'Record why a task cannot go on',
  options: workOption,
  run(call) {
    const { work, task } = chosen(call);
    const reason = oneLine(call.args.slice(1).join(' '));
    if (!reason) throw new Refusal('Say why the task is blocked.');
    blockTask(work, task, reason);
    const text = [`${task.id} is blocked: ${reason}`, ...(runInProgress(work) ? [GO_ON] : [])];
    return { json: { id: task.id, blocked: reason }, text: text.join('\n') };
  },
});

const reopen = command({
  name: 'task reopen',
  args: '<id> [reason...]',
  summary: 'Open a done or blocked task again',
  options: workOption,
  run(call) {
    const { work, task } = chosen(call);
    reopenTask(work, task, oneLine(call.args.slice(1).join(' ')));
    return { json: { id: task.id, done: false }, text: `${task.id} is open.` };
  },
});

const brief = command({
  name: 'task brief',
  args: '<id>',
  summary: 'Show all that an implementer needs for one task',
  options: workOption,
  async run(call) {
    const { work, task } = chosen(call);
    const json = briefFor(work, task, (await loadConfig(call.host)).config, callerOf(call.host));
    return { json, text: briefText(json) };
  },
});

export const commands = [start, done, block, reopen, brief];
