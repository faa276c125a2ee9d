import { editedFiles } from '../../client/edits.ts';
import { realPath, relativePath } from '../../io/files.ts';
import type { Memory } from '../../io/memory.ts';
import { fingerprint } from '../../io/text.ts';
import { covering } from '../../proof/roles/roles.ts';
import { tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task } from '../documents/task-list.ts';
import { evidenceOf } from '../evidence/read.ts';
import { statusOf, type TaskStatus } from '../progress/status.ts';
import { agendaOf } from './agenda.ts';
import { runFor } from './begin.ts';
import { requestIn, setUnattended } from './conversation.ts';
import { progressLine, standingLine } from './report.ts';
import { readRun } from './run.ts';

const MAX_IDLE_ROUNDS = 2;

/** Changes when a task or the run moves on. */
function positionOf(work: Work, boxes: TaskStatus[]): string {
  const settled = boxes.filter(({ done, state }) => done || state === 'blocked');
  const { closed, reviewedIn } = readRun(work) ?? {};
  return fingerprint(
    JSON.stringify([
      work.tasksFile,
      settled.map(({ id, done }) => [id, done]),
      closed ?? [],
      reviewedIn,
    ]),
  );
}

interface Rounds {
  /** The tasks that there were at the first round. */
  planned?: string[];
  reached?: string[];
  idle: number;
}

/**
 * Counts the rounds since something happened for the first time. Edits and failed checks are no
 * progress. Nor is blocking a task that was added on the way, which could be repeated for ever.
 */
function idleRounds(memory: Memory, work: Work, boxes: TaskStatus[]): number {
  const last = memory.last<Rounds>('rounds');
  const nameOf = (id: string) => `${work.tasksFile} ${id}`;
  const planned = last?.planned ?? boxes.map(({ id }) => nameOf(id));
  const isProgress = ({ id, done, state }: TaskStatus) =>
    done || (state === 'blocked' && planned.includes(nameOf(id)));
  const { closed = [], reviewedIn } = readRun(work) ?? {};
  const now = [
    ...boxes.filter(isProgress).map(({ id, done }) => `${done ? 'done' : 'blocked'} ${id}`),
    ...closed.map((stamp) => `closed ${stamp.replace(/ \S*$/, '')}`),
    ...(reviewedIn === undefined ? [] : ['reviewed']),
  ];
  const reached = [...new Set([...(last?.reached ?? []), ...now.map(nameOf)])];
  const idle = last && reached.length === last.reached?.length ? last.idle + 1 : 0;
  memory.set('rounds', { planned, reached, idle } satisfies Rounds);
  return idle;
}

const DO_NOT_WAIT =
  ' A background command does not hold the run up: if you need its result, wait for it now.';

/** At the end of an unattended turn: `context` keeps the model going, `notice` reports to the person. */
export function unattendedStop(
  work: Work,
  memory: Memory,
  hasBackgroundCommand: boolean,
): { context?: string; notice?: string } {
  const request = requestIn(memory);
  const step = request ? undefined : readRun(work)?.step;
  if (step === 'report' || step === 'question') {
    memory.forget('rounds');
    return {};
  }

  const list = tasksOf(work);
  const { boxes } = statusOf(work, undefined, list);
  const run = runFor(work, request);
  const { isAtEnd, inHand, toStart, blocked } = agendaOf(work, list, run);
  const hasWork = !isAtEnd || (step !== undefined && blocked.length === 0);
  const isStuck = hasWork && idleRounds(memory, work, boxes) >= MAX_IDLE_ROUNDS;
  if (hasWork && !isStuck) {
    const [task] = [...inHand, ...toStart];
    const left = task ? `${task.id} is still open` : 'its report is still to come';
    const wayOut = "If a task needs the user, run `workflow task block <id> '<why>'` first.";
    return {
      context: `${work.name} runs with --auto, and ${left}. Go on with \`workflow next\`. ${wayOut}${hasBackgroundCommand ? DO_NOT_WAIT : ''}`,
    };
  }

  setUnattended(memory, false);
  memory.forget('rounds');
  // Letting go is final: the reminder must not take over.
  reminderFor(work, memory);
  const cause = isStuck ? `Stopped after ${MAX_IDLE_ROUNDS} rounds without progress. ` : '';
  const open = boxes.filter(({ state }) => /^(blocked|started|failing)$/.test(state));
  return {
    notice: [`workflow: ${cause}${progressLine(work)}`, ...open.map(standingLine)].join('\n'),
  };
}

function madeStaleBy(memory: Memory, work: Work, tasks: Task[], boxes: TaskStatus[]): TaskStatus[] {
  const edited = editedFiles(memory).map((file) =>
    relativePath(realPath(work.root), realPath(file)),
  );
  const touched = tasks.filter((task) => {
    const vouchedFor = Object.keys(evidenceOf(work, task)?.run?.files ?? {});
    return task.done && edited.some(covering(vouchedFor));
  });
  return boxes.filter(
    ({ id, state }) => state === 'stale' && touched.some((task) => task.id === id),
  );
}

/** Names what the conversation is about to leave loose, once until a task moves on. */
export function reminderFor(work: Work, memory: Memory): string | undefined {
  const list = tasksOf(work);
  const { boxes } = statusOf(work, undefined, list);
  const inHand = boxes.filter(
    ({ kind, state }) => kind === 'task' && /^(started|failing)$/.test(state),
  );
  const stale = madeStaleBy(memory, work, list.tasks, boxes);
  const idsOf = (tasks: TaskStatus[]) => tasks.map(({ id }) => id).join(', ');
  const lines = [
    inHand.length > 0 &&
      `Started, and neither done nor blocked: ${idsOf(inHand)}. Run \`workflow task done <id>\`, or \`workflow task block <id> '<why>'\`. If you are only pausing, say so.`,
    stale.length > 0 &&
      `Your edits made the proof of ${idsOf(stale)} stale. Run \`workflow verify\`.`,
  ].filter(Boolean);
  const isNew =
    lines.length > 0 && memory.firstTime(`reminder ${positionOf(work, boxes)} ${lines}`);
  return isNew ? lines.join('\n') : undefined;
}
