import { resolve } from 'node:path';
import { Refusal, UsageError } from '../../io/errors.ts';
import { readText } from '../../io/files.ts';
import { strictMemory } from '../../io/memory.ts';
import { count } from '../../io/text.ts';
import { parseTasks, tasksOf } from '../../work/catalog/contents.ts';
import { selectWork } from '../../work/catalog/select.ts';
import { findPhase, findTask } from '../../work/documents/task-list.ts';
import { blockedReason } from '../../work/evidence/read.ts';
import {
  type Amendment,
  addition,
  alteration,
  amendmentsBetween,
  dependantsIn,
  overallSafety,
} from '../../work/planning/amendments.ts';
import { schedule } from '../../work/planning/batches.ts';
import { endPlanning } from '../../work/planning/planning-mode.ts';
import { noTasksIn } from '../../work/progress/status.ts';
import { validateWork } from '../../work/validation/validate.ts';
import { wholeNumber } from '../arguments.ts';
import { command } from '../command.ts';

const DEFAULT_BATCH = 3;

const validate = command({
  name: 'validate',
  args: '[name or path]',
  summary: 'Check the plan, tasks, items and citations',
  options: { 'before-plan': { help: 'Only items and citations, for work that has no plan yet' } },
  run({ args: [name], options, host }) {
    const work = selectWork(host, name);
    const findings = validateWork(work, options['before-plan']);
    const lacksTasks = !options['before-plan'] && tasksOf(work).tasks.length === 0;
    const allClear = lacksTasks ? `Valid. ${noTasksIn(work)}` : 'Valid.';
    const lines = findings.map(({ file, line, message }) => `${file}:${line}: ${message}`);
    const failed = findings.length > 0;
    return {
      json: { valid: !failed, findings },
      text: [...lines, failed ? `${count(findings.length, 'problem')}.` : allClear].join('\n'),
      failed,
    };
  },
});

const batch = command({
  name: 'batch',
  args: '[name or path]',
  summary: 'Group open tasks into batches that can run in parallel',
  options: {
    limit: { value: 'number', help: `Tasks in a batch (default: ${DEFAULT_BATCH})` },
    phase: { value: 'number', help: 'Only this phase' },
  },
  run({ args: [name], options, host }) {
    const work = selectWork(host, name);
    const list = tasksOf(work);
    const limit = wholeNumber('--limit', options.limit) ?? DEFAULT_BATCH;
    const scope = options.phase ? findPhase(list, options.phase).tasks : list.tasks;
    const { batches, waiting } = schedule(list, scope, limit, (task) => blockedReason(work, task));
    const text = [
      ...batches.flatMap(({ phase, tasks: members }, index) => [
        `Batch ${index + 1}${phase ? ` (phase ${phase})` : ''}`,
        ...members.map(({ id, speciality, text: what }) => `  ${id} [${speciality}] ${what}`),
      ]),
      ...waiting.map(({ id, reason }) => `Waiting: ${id}, ${reason}`),
    ];
    const nothing = list.tasks.length > 0 ? 'No task is open.' : noTasksIn(work);
    return { json: { batches, waiting }, text: text.join('\n') || nothing };
  },
});

function amendmentLine(amendment: Amendment & { dependants: string[] }): string {
  const { safety, description, dependants, remedy } = amendment;
  const affected = dependants.length > 0 && `Affects ${dependants.join(', ')}.`;
  return [`${safety}: ${description}.`, affected, remedy].filter(Boolean).join(' ');
}

const amend = command({
  name: 'amend',
  args: '[name or path]',
  summary: 'Class an intended change to the tasks as safe, risky or blocked; changes nothing',
  options: {
    add: {
      value: 'phase',
      repeatable: true,
      help: 'Add a task to this phase, or "new" for a new phase',
    },
    change: { value: 'id', repeatable: true, help: 'Change this task' },
    remove: { value: 'id', repeatable: true, help: 'Remove this task' },
    file: { value: 'path', help: 'Compare with this whole new task list' },
  },
  run({ args: [name], options: { add = [], change = [], remove = [], file }, host }) {
    if (!file && add.length + change.length + remove.length === 0)
      throw new UsageError('Give --add, --change, --remove or --file.');
    const work = selectWork(host, name);
    const list = tasksOf(work);
    const proposed = file && readText(resolve(host.cwd, file));
    if (file && proposed === undefined) throw new Refusal(`There is no file ${file}.`);
    const dependantsOf = dependantsIn(list);
    const amendments = [
      ...add.map((number) => {
        if (list.phases.length === 0) return addition(undefined, 'a task');
        const isNew = number === 'new' || Number(number) > Number(list.phases.at(-1)?.number);
        return isNew
          ? addition(undefined, 'a new phase')
          : addition(findPhase(list, number), 'a task');
      }),
      ...change.map((id) => alteration(findTask(list, id), 'change')),
      ...remove.map((id) => alteration(findTask(list, id), 'remove')),
      ...(proposed === undefined ? [] : amendmentsBetween(list, parseTasks(work, proposed))),
    ].map((amendment) => ({ ...amendment, dependants: dependantsOf(amendment.subject) }));
    const safety = overallSafety(amendments);
    const lines = amendments.map(amendmentLine);
    return {
      json: { safety, amendments },
      text: lines.join('\n') || 'No task changes.',
      failed: safety === 'blocked',
    };
  },
});

const planningEnd = command({
  name: 'planning end',
  summary:
    'Stop asking about edits outside the work in this conversation, once the user has agreed to start coding',
  run({ host }) {
    const session = host.env.CLAUDE_CODE_SESSION_ID;
    if (!session)
      throw new Refusal(
        'Planning belongs to a conversation, so this works only inside Claude Code.',
      );
    endPlanning(strictMemory(host.dataDir, session));
    return { json: { planning: false }, text: 'Planning has ended.' };
  },
});

export const commands = [validate, batch, amend, planningEnd];
