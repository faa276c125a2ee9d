import { messageOf } from '../../io/errors.ts';
import { clip } from '../../io/text.ts';
import { adoptActiveWork } from '../catalog/active.ts';
import { whyMissing } from '../catalog/missing-work.ts';
import { openWork } from '../catalog/select.ts';
import { fitLines, listed } from './fit.ts';
import { gitSummary } from './git-summary.ts';
import { factsOf } from './work-facts.ts';
import { positionLine, type Situation, workSummary } from './work-summary.ts';

const IDLE_LIMIT = 600;
const ACTIVE_LIMIT = 4000;
const NAMED_WORK = 4;

interface Start extends Situation {
  /** The conversation goes on after compaction, rather than being new. */
  continues: boolean;
  warn(message: string): void;
}

async function openWorkLine({ host, root }: Situation): Promise<string | undefined> {
  const works = openWork(root);
  const named = await Promise.all(
    works
      .slice(0, NAMED_WORK)
      .map(async (work) => `${clip(work.name, 40)} (${(await factsOf(host, work)).progress})`),
  );
  const more = works.length - named.length;
  return listed(
    'Open work',
    more > 0 ? [...named, `${more} more in \`workflow list\``] : named,
    ', ',
  );
}

/** What Claude is told when a conversation starts. */
export async function restoredContext(start: Start): Promise<string> {
  const { root, commits, position, continues, now, warn } = start;
  const git = gitSummary(root, commits);
  try {
    const active = adoptActiveWork(root);
    if (active?.work)
      return fitLines([...git, ...(await workSummary(start, active.work, active))], ACTIVE_LIMIT);
    const gone = active && `${whyMissing(active)} \`workflow work --clear\` forgets it.`;
    return fitLines(
      [
        ...git,
        gone,
        await openWorkLine(start),
        continues && position && positionLine(position, now),
      ],
      IDLE_LIMIT,
    );
  } catch (error) {
    warn(`Work could not be restored: ${messageOf(error)}`);
    return fitLines(git, IDLE_LIMIT);
  }
}
