import { UsageError } from '../../io/errors.ts';
import { relativePath } from '../../io/files.ts';
import { activate, activeWork, deactivate } from '../../work/catalog/active.ts';
import { checkpointsOf, documentsOf } from '../../work/catalog/contents.ts';
import type { Work } from '../../work/catalog/layouts.ts';
import { listWork, seenFrom } from '../../work/catalog/listing.ts';
import { selectWork, selectWorkToRead } from '../../work/catalog/select.ts';
import { workRoot } from '../../work/catalog/worktree.ts';
import { ageOf, labelledFields, parseTime } from '../../work/documents/checkpoints.ts';
import { commitsOf } from '../../work/progress/commits.ts';
import { statusOf, WORK_STATES } from '../../work/progress/status.ts';
import { type Call, command, type Outcome } from '../command.ts';
import { notable, statusText, workTable } from '../status-view.ts';

const RECENT_COMMITS = 5;

function age(time: string): string {
  const then = parseTime(time);
  return then === undefined ? time : ageOf(then, Date.now());
}

async function show(
  work: Work,
  { host, paint }: Pick<Call, 'host' | 'paint'>,
  everyTask = false,
): Promise<Outcome> {
  const here = workRoot(host);
  const { status: own, boxes } = statusOf(work);
  const status = seenFrom(here, work, own);
  const next = boxes.find(({ id }) => id === status.next?.id);
  const started = status.active ? activeWork(work.root)?.started : undefined;
  const checkpoint = checkpointsOf(work).at(-1);
  const commits = await commitsOf(host, work);
  const documents = documentsOf(work).map((file) => relativePath(here, file));
  const text = [
    statusText(status, everyTask ? boxes : notable(boxes), paint),
    !next?.check && next?.offeredCheck && `  its plan offers the check: ${next.offeredCheck}`,
    status.root !== '.' && `Checks run in: ${status.root}`,
    started && `Started: ${age(started)}`,
    checkpoint && `Checkpoint: ${age(checkpoint.time)}`,
    ...labelledFields(checkpoint ?? {}).map(
      ([label, points]) => `  ${label}: ${points.join('; ')}`,
    ),
    commits.length > 0 && `Commits: ${commits.slice(0, RECENT_COMMITS).join('; ')}`,
    documents.length > 0 && `Documents: ${documents.join(', ')}`,
  ];
  return {
    json: { ...status, started, checkpoint, commits, documents, ...(everyTask && { boxes }) },
    text: text.filter(Boolean).join('\n'),
  };
}

export const commands = [
  command({
    name: 'list',
    summary: 'List work in every layout, latest first',
    options: {
      status: {
        choices: WORK_STATES,
        repeatable: true,
        help: 'Only work in this state (default: all but archived)',
      },
      'no-openspec': { help: "Do not start OpenSpec, which may be the project's own program" },
    },
    run({ options, host }) {
      const wanted = options.status ?? WORK_STATES.filter((state) => state !== 'archived');
      const { work, problems } = listWork(
        workRoot(host),
        wanted,
        options['no-openspec'] ? undefined : host.env,
      );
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
      show(selectWorkToRead(host, name), { host, paint }, options.tasks),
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
      return show(work, { host, paint });
    },
  }),
];
