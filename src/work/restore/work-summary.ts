import type { Host } from '../../io/host.ts';
import type { Active } from '../catalog/active.ts';
import type { Work } from '../catalog/layouts.ts';
import { ageOf, parseTime } from '../documents/checkpoints.ts';
import { runInProgress } from '../driver/run.ts';
import { type Lines, listed } from './fit.ts';
import type { Commit } from './git-summary.ts';
import type { Position } from './position.ts';
import { factsOf } from './work-facts.ts';

export interface Situation {
  host: Host;
  root: string;
  position: Position | undefined;
  commits: Commit[];
  now: number;
}

/** After a rebase the commit is no longer among them, but the time still tells. */
function commitsSince(commits: Commit[], hash: string | undefined, since = Infinity): string[] {
  const place = commits.findIndex((commit) => commit.hash === hash);
  const later = place < 0 ? commits.filter(({ time }) => time > since) : commits.slice(0, place);
  return later.map(({ line }) => line);
}

export function positionLine({ at, task, files }: Position, now: number): string | undefined {
  return listed(`Last edited (${ageOf(at, now)}${task ? `, at task ${task}` : ''})`, files, ', ');
}

/** What someone taking over the active work needs, as lines that may each be shortened. */
export async function workSummary(
  situation: Situation,
  work: Work,
  { lastCheckpoint }: Active,
): Promise<Lines> {
  const { host, position, now } = situation;
  const { tasks, checkpoint, documents } = await factsOf(host, work);
  const time = checkpoint && (checkpoint.time ?? parseTime(lastCheckpoint));
  const age = time ? ageOf(time, now) : 'age unknown: the date is not ISO 8601';
  const saved = position?.work === work.name ? position : undefined;
  const commits = commitsSince(
    situation.commits,
    (checkpoint ?? saved)?.commit,
    checkpoint ? time : saved?.at,
  );
  return [
    ...tasks,
    runInProgress(work) &&
      'A run is under way: `workflow next` goes on with it, when the user wants that.',
    ...(checkpoint
      ? [`Latest checkpoint: ${checkpoint.heading} (${age})`, ...checkpoint.lines]
      : []),
    listed(`Commits since the ${checkpoint ? 'checkpoint' : 'last conversation'}`, commits),
    saved && positionLine(saved, now),
    listed('Read more', documents, ', '),
  ];
}
