import { isAdded } from '../change.ts';
import { filesOf } from '../column.ts';
import { isProse, isTestMaterial } from '../roles/conventions.ts';
import { isWitness, kindOf } from '../table.ts';
import { listOf } from '../wording.ts';
import type { Doubt, Inquiry } from './inquiry.ts';
import { oldCodeState } from './witnesses.ts';

const BY_PRODUCT =
  /(^|\/)(coverage|\.nyc_output|test-results|reports?|te?mp)\/|\.(log|xml|info|lcov|tsbuildinfo|lock|sum)$|-lock\.\w+$/;
const SNAPSHOT = /\.(snap|snapshot|ambr|golden)$|__snapshots__\//;

/** Files that the check writes itself, so that it passed on other bytes than the change has. */
async function rewrittenFiles(inquiry: Inquiry): Promise<Doubt | undefined> {
  const { head, rows, change } = inquiry;
  const exists = (path: string) => change.textsOf(path).after !== '';
  const written = (head.control?.written ?? []).filter(
    (path) => SNAPSHOT.test(path) || (exists(path) && !isProse(path) && !BY_PRODUCT.test(path)),
  );
  if (written.length === 0) return undefined;
  // What it rewrites on the old code too was out of date before, which is not this change's doing.
  const only = filesOf(rows.filter(isWitness).map(({ id }) => id));
  const before = (await inquiry.run(oldCodeState(inquiry), only)).written;
  const own = written.filter(
    (path) => !before.includes(path) || (SNAPSHOT.test(path) && isTestMaterial(path)),
  );
  if (own.length === 0) return undefined;
  return {
    why: `the check writes ${listOf(own)}, so it passed on other contents than the change has`,
    remedy: 'run the check in the project, read what it wrote, and keep that with the change',
  };
}

/** Anyone can write a check that fails on the old code, such as a search for a new word. */
function ownCheck({ rows, change, oldCheck, seen }: Inquiry): Doubt | undefined {
  const isRerouted =
    oldCheck || change.parts.some((part) => part.role === 'setup' && !isAdded(part));
  const hasRealWitness = rows.some((row) => isWitness(row) && !row.standsFor);
  if (!isRerouted || hasRealWitness || seen?.onBase?.passed === false) return undefined;
  return {
    why: 'the check was changed along with the code, and no test decides it',
    remedy: 'add a test',
  };
}

function untriedAdaptation({ rows }: Inquiry): Doubt | undefined {
  const untried = rows.filter(
    (row) => kindOf(row) === 'adapted' && !row.onStandIn && (row.edit ?? 'none') === 'none',
  );
  if (untried.length === 0) return undefined;
  return {
    why: `${listOf(untried.map(({ test }) => test))} now passes on the old and the new behaviour alike`,
    remedy: 'have it expect the new one',
  };
}

function staleBuild({ head }: Inquiry): Doubt | undefined {
  if (!head.staleBuild) return undefined;
  return {
    why: `the tests read ${head.staleBuild}`,
    remedy: 'name a build command that works in `proof.build`, or build as part of the check',
  };
}

/** The first reason for which the witnesses show nothing after all. */
export const doubtAbout = async (inquiry: Inquiry): Promise<Doubt | undefined> =>
  staleBuild(inquiry) ??
  inquiry.doubts[0] ??
  ownCheck(inquiry) ??
  untriedAdaptation(inquiry) ??
  (await rewrittenFiles(inquiry));
