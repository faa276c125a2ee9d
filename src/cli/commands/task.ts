import { resolve } from 'node:path';
import { Refusal, UsageError } from '../../io/errors.ts';
import type { Host } from '../../io/host.ts';
import { oneLine } from '../../io/text.ts';
import { briefFor } from '../../work/brief.ts';
import { shownPath, tasksOf } from '../../work/contents.ts';
import { findTask } from '../../work/documents/task-list.ts';
import { blockTask, reopenTask } from '../../work/proof/block.ts';
import { completeTask } from '../../work/proof/complete.ts';
import { isInHand, nextTasks } from '../../work/proof/peek.ts';
import { startTasks } from '../../work/proof/start.ts';
import { alreadyPasses, completionLines, failureText } from '../../work/proof/wording.ts';
import { selectWork } from '../../work/select.ts';
import { command } from '../command.ts';
import { proofOptions, timeoutOption, workOption } from '../work-options.ts';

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
  summary: 'Begin a task, or see its new test fail: runs its check',
  options: { ...workOption, ...timeoutOption },
  async run(call) {
    const { work, task, warnings } = chosen(call);
    const isAgain = isInHand(work, task);
    const result = (await startTasks(work, [task], await proofOptions(call))).get(task.check);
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

const done = command({
  name: 'task done',
  args: '<id>',
  summary: "Run a task's check, grade it proven or checked, and tick it",
  options: {
    ...workOption,
    ...timeoutOption,
    'test-change': {
      value: 'reason',
      help: 'A test was wrong: say why. The task is then only checked',
    },
    include: {
      value: 'path',
      repeatable: true,
      help: 'A changed file that belongs to the task, though it does not list it',
    },
  },
  async run(call) {
    const { work, task, warnings } = chosen(call);
    const testChange = call.options['test-change'] && oneLine(call.options['test-change']);
    if (testChange === '')
      throw new UsageError('--test-change needs the reason why the test was wrong.');
    const include = call.options.include?.map((path) =>
      shownPath(work, resolve(call.host.cwd, path)),
    );
    const completion = await completeTask(work, task, {
      ...(await proofOptions(call)),
      testChange,
      include,
    });
    const { accepted, result, grade, proof, outside, repairsLeft } = completion;
    const json = {
      id: task.id,
      done: task.done || accepted,
      proven: grade?.outcome === 'proven',
      standing: accepted ? (proof?.standing ?? (result ? 'checked' : 'unproven')) : null,
      why: grade?.why ?? null,
      check: result ?? null,
      outside,
      warnings,
    };
    const text = [...completionLines(task, completion), ...warnings];
    if (!accepted) return { json: { ...json, repairsLeft }, text: text.join('\n'), failed: true };
    const [next] = nextTasks(work, tasksOf(work), 1).ready;
    return { json, text: [...text, ...(next ? [`Next: ${next.id} ${next.text}`] : [])].join('\n') };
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

export const commands = [start, done, block, reopen, brief];
