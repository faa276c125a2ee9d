import { join } from 'node:path';
import { cached, type Watch } from '../../io/cache.ts';
import type { Host } from '../../io/host.ts';
import { clip, fingerprint } from '../../io/text.ts';
import {
  checkpointsOf,
  documentsOf,
  pairedPlan,
  purposeOf,
  shownPath,
  tasksOf,
} from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { type Checkpoint, labelledFields, parseTime } from '../documents/checkpoints.ts';
import type { TaskList } from '../documents/task-list.ts';
import { nextTasks } from '../evidence/read.ts';
import { statusOf } from '../progress/status.ts';
import { type Lines, listed } from './fit.ts';

/** What a work's documents say, whatever the time is. */
interface WorkFacts {
  /** Such as `3/8`. */
  progress: string;
  tasks: Lines;
  checkpoint?: { heading: string; time?: number; commit?: string; lines: Lines };
  documents: string[];
}

const NEXT_TASKS = 3;
const MAX_PURPOSE = 600;

function standingLines(work: Work, list: TaskList, watch: Watch): Lines {
  const done = statusOf(work, watch, list).boxes.filter(
    ({ kind, done }) => done && kind === 'task',
  );
  const inState = (wanted: string) =>
    done.filter(({ state }) => state === wanted).map(({ id }) => id);
  return ['Proven', 'Checked', 'Stale', 'Unproven'].map((label) =>
    listed(label, inState(label.toLowerCase()), ', '),
  );
}

function taskLines(work: Work, list: TaskList, progress: string, watch: Watch): Lines {
  const { ready, blocked } = nextTasks(work, list, NEXT_TASKS);
  const [next, ...later] = ready;
  const purpose = purposeOf(work);
  const following = later.map(({ id, text }) => `${id} ${clip(text, 150)}`);
  const reasons = blocked.map(({ id, reason }) => `${id} (${reason})`);
  const hasOpenGates = list.gates.some(({ done }) => !done);
  const finish = hasOpenGates
    ? 'Its gates are still open: run `workflow verify`.'
    : '/workflow:done finishes it.';
  return [
    `Active work: ${work.name}, ${list.tasks.length > 0 ? `${progress} tasks done` : 'no tasks yet'}.`,
    ...standingLines(work, list, watch),
    purpose && `Why: ${clip(purpose, MAX_PURPOSE)}`,
    next && `Next task: ${next.id} ${next.text}`,
    next?.check && `Its check: ${next.check}`,
    listed('Then', following),
    next && 'Finish a task with `workflow task done <id>`, which runs its check and ticks it.',
    listed('Blocked', reasons),
    list.tasks.length > 0 && list.tasks.every(({ done }) => done) && finish,
  ];
}

/** The latest checkpoint, with the decisions and dead ends of them all. */
function checkpointFacts(checkpoints: Checkpoint[]): WorkFacts['checkpoint'] {
  const latest = checkpoints.at(-1);
  if (!latest) return undefined;
  const ofAll = (field: 'decisions' | 'deadEnds') => [
    ...new Set(checkpoints.toReversed().flatMap((each) => each[field] ?? [])),
  ];
  const own = labelledFields({ ...latest, decisions: [], deadEnds: [] });
  const lines = [
    ...own.map(([label, points]) => listed(`- ${label}`, points)),
    listed('Decisions', ofAll('decisions')),
    listed('Tried and failed', ofAll('deadEnds')),
  ];
  return { heading: latest.time, time: parseTime(latest.time), commit: latest.commit, lines };
}

/** Read again only when one of the work's files has changed. */
export const factsOf = (host: Host, work: Work): Promise<WorkFacts> =>
  cached(host, `work-${fingerprint(work.tasksFile)}`, (watch) => {
    for (const place of [
      work.tasksFile,
      pairedPlan(work),
      work.folder,
      join(work.folder, 'evidence'),
    ])
      watch(place);
    const documents = documentsOf(work).map((file) => shownPath(work, watch(file)));
    const list = tasksOf(work);
    const progress = `${list.tasks.filter(({ done }) => done).length}/${list.tasks.length}`;
    return {
      progress,
      tasks: taskLines(work, list, progress, watch),
      checkpoint: checkpointFacts(checkpointsOf(work)),
      documents,
    };
  });
