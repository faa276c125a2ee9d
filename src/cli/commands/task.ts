import { Refusal } from '../../io/errors.ts';
import type { Host } from '../../io/host.ts';
import { count, oneLine } from '../../io/text.ts';
import { briefFor } from '../../work/brief.ts';
import { tasksOf } from '../../work/contents.ts';
import { findPhase, findTask } from '../../work/documents/task-list.ts';
import { nextTasks } from '../../work/proof/peek.ts';
import { blockTask, completeTask, reopenTask, startTask } from '../../work/proof/tasks.ts';
import { verify } from '../../work/proof/verify.ts';
import { selectWork } from '../../work/select.ts';
import { command } from '../command.ts';
import { checkOptions, failureText, timeoutOption, workOption } from '../work-options.ts';

function chosen({
  host,
  args: [id = ''],
  options,
}: {
  host: Host;
  args: string[];
  options: { work?: string };
}) {
  const work = selectWork(host, options.work);
  const list = tasksOf(work);
  const task = findTask(list, id);
  const waiting = list.tasks
    .filter((other) => !other.done && task.after.includes(other.id))
    .map((other) => other.id);
  return {
    work,
    task,
    warnings:
      waiting.length > 0 ? [`${task.id} is after ${waiting.join(', ')}, which is still open.`] : [],
  };
}

const start = command({
  name: 'task start',
  args: '<id>',
  summary: 'Begin a task; runs its check, which should still fail',
  options: { ...workOption, ...timeoutOption },
  async run(call) {
    const { work, task, warnings } = chosen(call);
    const result = await startTask(work, task, checkOptions(call));
    if (result?.passed)
      warnings.push(
        'Its check already passes before any work: the task is done already, or the check cannot prove it.',
      );
    const text = [
      `Started ${task.id}: ${task.text}`,
      ...warnings.map((warning) => `Warning: ${warning}`),
    ].join('\n');
    return { json: { id: task.id, alreadyPasses: result?.passed ?? false, warnings }, text };
  },
});

const done = command({
  name: 'task done',
  args: '<id>',
  summary: "Run a task's or gate's check, and tick it only if that passes",
  options: { ...workOption, ...timeoutOption },
  async run(call) {
    const { work, task, warnings } = chosen(call);
    const { result, repairsLeft } = await completeTask(work, task, checkOptions(call));
    const json = {
      id: task.id,
      done: task.done || result?.passed !== false,
      proven: result?.passed ?? false,
      check: result ?? null,
      warnings,
    };
    if (result && !result.passed) {
      const open =
        repairsLeft > 0
          ? `is not done: its check failed. ${count(repairsLeft, 'repair')} left.`
          : 'is blocked: its check still fails. Stop and tell the user.';
      const verdict = task.done
        ? `is ticked, but its check fails. Fix the cause, or run \`workflow task reopen ${task.id}\`.`
        : open;
      return {
        json: { ...json, repairsLeft },
        text: `${failureText(result)}\n${task.id} ${verdict}`,
        failed: true,
      };
    }
    const [next] = nextTasks(work, tasksOf(work), 1).ready;
    const verdict = result ? 'is done and proven.' : 'is done but unproven: it has no check.';
    return {
      json,
      text: [
        `${task.id} ${verdict}`,
        ...warnings,
        ...(next ? [`Next: ${next.id} ${next.text}`] : []),
      ].join('\n'),
    };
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
    return { json: { id: task.id, blocked: reason }, text: `${task.id} is blocked: ${reason}` };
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
  run(call) {
    const { work, task } = chosen(call);
    const json = briefFor(work, task);
    const parts = Object.entries(json).filter(([, lines]) => lines.length > 0);
    return {
      json,
      text: parts.map(([name, lines]) => `${name}: ${lines.join('\n  ')}`).join('\n'),
    };
  },
});

const verifyWork = command({
  name: 'verify',
  args: '[name or path]',
  summary: 'Re-run the checks of done tasks and the gates of finished phases',
  options: {
    phase: { value: 'number', help: 'Only this phase' },
    all: { help: 'Also run the checks and gates of unfinished work, without ticking them' },
    skip: {
      value: 'command',
      repeatable: true,
      help: 'Leave out this command, and report it as skipped',
    },
    ...timeoutOption,
  },
  async run(call) {
    const { all, skip = [] } = call.options;
    const work = selectWork(call.host, call.args[0]);
    const list = tasksOf(work);
    const phase = call.options.phase ? findPhase(list, call.options.phase) : undefined;
    const onStart = (check: string, position: number, total: number) =>
      call.progress(`[${position}/${total}] ${check}`);
    const { results, skipped, manual } = await verify(work, list, {
      ...checkOptions(call),
      phase,
      all,
      skip,
      onStart,
    });
    const failures = results.filter(({ passed }) => !passed);
    const text = [
      ...failures.map(
        (failure) =>
          `${call.paint('red', `Failed: ${failure.ids.join(', ')}`)}\n${failureText(failure)}`,
      ),
      ...skipped.map((check) => `Skipped: ${check}`),
      ...manual.map(
        ({ id, text }) => `No command: ${text}. Once it holds, run \`workflow task done ${id}\`.`,
      ),
      results.length > 0
        ? `${results.length - failures.length} of ${count(results.length, 'command')} passed.`
        : 'Nothing was run: no finished task or phase has a check.',
    ];
    return {
      json: { results, skipped, manual: manual.map(({ id }) => id) },
      text: text.join('\n'),
      failed: failures.length > 0,
    };
  },
});

export const commands = [start, done, block, reopen, brief, verifyWork];
