import { resolve } from 'node:path';
import { messageOf, UsageError } from '../../io/errors.ts';
import { activate, activeWork, deactivate } from '../../work/active.ts';
import { commitsOf } from '../../work/commits.ts';
import { checkpointsOf, documentsOf, shownPath } from '../../work/contents.ts';
import { ageOf, labelledFields, parseTime } from '../../work/documents/checkpoints.ts';
import { allWork, archivedWork, type Work } from '../../work/layouts.ts';
import { createWork } from '../../work/lifecycle.ts';
import { activeOrNothing, latestFirst, selectWork, selectWorkToRead } from '../../work/select.ts';
import { type Status, statusOf, WORK_STATES } from '../../work/status.ts';
import { workRoot } from '../../work/worktree.ts';
import { command, type Outcome, type Paint } from '../command.ts';
import { notable, statusText, workTable } from '../status-view.ts';

const RECENT_COMMITS = 5;

function age(time: string): string {
  const then = parseTime(time);
  return then === undefined ? time : ageOf(then, Date.now());
}

function show(work: Work, paint: Paint, everyTask = false): Outcome {
  const { status, boxes } = statusOf(work);
  const started = status.active ? activeWork(work.root)?.started : undefined;
  const checkpoint = checkpointsOf(work).at(-1);
  const commits = commitsOf(work);
  const documents = documentsOf(work).map((file) => shownPath(work, file));
  const text = [
    statusText(status, everyTask ? boxes : notable(boxes), paint),
    started && `Started: ${age(started)}`,
    checkpoint && `Checkpoint: ${age(checkpoint.time)}`,
    ...labelledFields(checkpoint ?? {}).map(
      ([label, points]) => `  ${label}: ${points.join('; ')}`,
    ),
    commits.length > 0 && `Commits: ${commits.slice(0, RECENT_COMMITS).join('; ')}`,
    `Documents: ${documents.join(', ')}`,
  ];
  return {
    json: { ...status, started, checkpoint, commits, documents, ...(everyTask && { boxes }) },
    text: text.filter(Boolean).join('\n'),
  };
}

export const commands = [
  command({
    name: 'new',
    args: '<name>',
    summary: 'Create a piece of work in plans/<name>/ and make it active',
    options: {
      goal: { value: 'text', help: 'What it is for' },
      dir: { value: 'path', help: 'Another folder for its documents' },
    },
    run({ args: [name = ''], options, host }) {
      const folder = options.dir && resolve(host.cwd, options.dir);
      const { status } = statusOf(
        createWork(workRoot(host), name, { goal: options.goal, folder, now: new Date() }),
      );
      return { json: status, text: `Created ${status.path}. It is the active work.` };
    },
  }),
  command({
    name: 'list',
    summary: 'List work in every layout, latest first',
    options: {
      status: {
        choices: WORK_STATES,
        repeatable: true,
        help: 'Only work in this state (default: all but archived)',
      },
    },
    run({ options, host }) {
      const root = workRoot(host);
      const wanted = options.status ?? WORK_STATES.filter((state) => state !== 'archived');
      const found = [
        ...allWork(root),
        ...(wanted.includes('archived') ? archivedWork(root) : []),
        activeOrNothing(root) ?? [],
      ].flat();
      const work: Status[] = [];
      const problems: string[] = [];
      for (const each of latestFirst([
        ...new Map(found.map((one) => [one.tasksFile, one])).values(),
      ])) {
        try {
          work.push(...[statusOf(each).status].filter(({ status }) => wanted.includes(status)));
        } catch (error) {
          problems.push(messageOf(error));
        }
      }
      return {
        json: { work, problems },
        text: [workTable(work) || 'There is no work to list.', ...problems].join('\n'),
      };
    },
  }),
  command({
    name: 'status',
    args: '[name or path]',
    summary: 'Show progress, evidence and the next task',
    options: { tasks: { help: 'List every task and gate' } },
    run: ({ args: [name], options, host, paint }) =>
      show(selectWorkToRead(host, name), paint, options.tasks),
  }),
  command({
    name: 'work',
    args: '[name or path]',
    summary: "Make a piece of work this worktree's active work",
    options: { clear: { help: 'Leave no work active' } },
    run({ args: [name], options, host, paint }) {
      if (options.clear) {
        if (name) throw new UsageError('--clear takes no name.');
        deactivate(workRoot(host));
        return { json: { active: null }, text: 'No work is active.' };
      }
      const work = selectWork(host, name);
      activate(work, new Date());
      return show(work, paint);
    },
  }),
];
