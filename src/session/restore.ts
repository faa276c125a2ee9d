import { messageOf } from '../io/errors.ts';
import { clip } from '../io/text.ts';
import { activeWork } from '../plans/work/active.ts';
import { openWork } from '../plans/work/select.ts';
import { fitLines, listed } from './fit.ts';
import { gitSummary } from './git-summary.ts';
import type { Position } from './position.ts';
import { positionLine, progressOf, workSummary } from './work-summary.ts';

const IDLE_LIMIT = 600;
const ACTIVE_LIMIT = 4000;
const NAMED_WORK = 4;

interface Situation {
  root: string;
  position: Position | undefined;
  /** The conversation goes on after compaction, rather than being new. */
  continues: boolean;
  now: number;
  warn(message: string): void;
}

function openWorkLine(root: string): string | undefined {
  const works = openWork(root);
  const named = works.slice(0, NAMED_WORK).map((work) => `${clip(work.name, 40)} (${progressOf(work)})`);
  return listed(
    'Open work',
    works.length > NAMED_WORK ? [...named, `${works.length - NAMED_WORK} more in \`workflow list\``] : named,
    ', ',
  );
}

/** What Claude is told when a conversation starts. */
export function restoredContext({ root, position, continues, now, warn }: Situation): string {
  const git = gitSummary(root);
  try {
    const active = activeWork(root);
    if (active?.work) return fitLines([...git, ...workSummary(active.work, active, position, now)], ACTIVE_LIMIT);
    const gone =
      active &&
      `The active work, ${clip(active.name, 64)}, is gone: it no longer exists. \`workflow work --clear\` forgets it.`;
    return fitLines(
      [...git, gone, openWorkLine(root), continues && position && positionLine(position, now)],
      IDLE_LIMIT,
    );
  } catch (error) {
    warn(`Work could not be restored: ${messageOf(error)}`);
    return fitLines(git, IDLE_LIMIT);
  }
}
