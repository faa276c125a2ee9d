import { commitLines } from '../git/history.ts';
import { clip } from '../io/text.ts';
import { ageOf, type Checkpoint, labelledFields, parseTime } from '../plans/documents/checkpoints.ts';
import { nextTasks } from '../plans/evidence/peek.ts';
import type { Active } from '../plans/work/active.ts';
import { checkpointsOf, documentsOf, purposeOf, shownPath, tasksOf } from '../plans/work/contents.ts';
import type { Work } from '../plans/work/layouts.ts';
import { listed } from './fit.ts';
import type { Position } from './position.ts';

type Lines = (string | false | undefined)[];

const NEXT_TASKS = 3;
const MAX_COMMITS = 10;

export function progressOf(work: Work): string {
  const { tasks } = tasksOf(work);
  return `${tasks.filter(({ done }) => done).length}/${tasks.length}`;
}

function taskLines(work: Work): Lines {
  const list = tasksOf(work);
  const { ready, blocked } = nextTasks(work, list, NEXT_TASKS);
  const [next, ...later] = ready;
  const done = list.tasks.filter((task) => task.done).length;
  const openGates = list.gates.some((gate) => !gate.done);
  const finish = openGates ? 'Its gates are still open: run `workflow verify`.' : '/workflow:done finishes it.';
  return [
    `Active work: ${work.name}, ${list.tasks.length ? `${done}/${list.tasks.length} tasks done` : 'no tasks yet'}.`,
    listed(
      'Why',
      [purposeOf(work) ?? []].flat().map((purpose) => clip(purpose, 600)),
    ),
    next && `Next task: ${next.id} ${next.text}`,
    next?.check && `Its check: ${next.check}`,
    listed(
      'Then',
      later.map(({ id, text }) => `${id} ${clip(text, 150)}`),
    ),
    next && 'Finish a task with `workflow task done <id>`, which runs its check and ticks it.',
    listed(
      'Blocked',
      blocked.map(({ id, reason }) => `${id} (${reason})`),
    ),
    done > 0 && done === list.tasks.length && finish,
  ];
}

function commitsSince(root: string, commit: string | undefined, time: number | undefined): string[] | undefined {
  const limit = `-${MAX_COMMITS}`;
  // After a rebase the commit may be unknown, but the time still tells.
  const byCommit = commit && /^[\da-f]+$/.test(commit) ? commitLines(root, limit, `${commit}..HEAD`) : undefined;
  return (
    byCommit ?? (time === undefined ? undefined : commitLines(root, limit, `--since=${new Date(time).toISOString()}`))
  );
}

function checkpointLines(checkpoints: Checkpoint[], time: number | undefined, now: number): Lines {
  const latest = checkpoints.at(-1);
  if (!latest) return [];
  const everyOne = (field: 'decisions' | 'deadEnds') => [
    ...new Set(checkpoints.toReversed().flatMap((checkpoint) => checkpoint[field] ?? [])),
  ];
  return [
    `Latest checkpoint: ${latest.time} (${time === undefined ? 'age unknown: the date is not ISO 8601' : ageOf(time, now)})`,
    ...labelledFields({ ...latest, decisions: [], deadEnds: [] }).map(([label, points]) =>
      listed(`- ${label}`, points),
    ),
    listed('Decisions', everyOne('decisions')),
    listed('Tried and failed', everyOne('deadEnds')),
  ];
}

export function positionLine({ at, task, files }: Position, now: number): string | undefined {
  return listed(`Last edited (${ageOf(at, now)}${task ? `, at task ${task}` : ''})`, files, ', ');
}

/** What someone taking over the active work needs, as lines that may each be shortened. */
export function workSummary(work: Work, active: Active, position: Position | undefined, now: number): Lines {
  const checkpoints = checkpointsOf(work);
  const latest = checkpoints.at(-1);
  const time = latest && (parseTime(latest.time) ?? parseTime(active.lastCheckpoint));
  const saved = position?.work === work.name ? position : undefined;
  const since = latest
    ? commitsSince(work.root, latest.commit, time)
    : commitsSince(work.root, saved?.commit, undefined);
  return [
    ...taskLines(work),
    ...checkpointLines(checkpoints, time, now),
    listed(
      latest ? 'Commits since the checkpoint' : 'Commits since the last conversation',
      since?.map((line) => clip(line, 72)),
    ),
    saved && positionLine(saved, now),
    listed(
      'Read more',
      documentsOf(work).map((file) => shownPath(work, file)),
      ', ',
    ),
  ];
}
