import { isProse } from '../../proof/judge/conventions.ts';
import type { Run } from './baseline.ts';
import { isJudge, isWork, type Part } from './change.ts';
import type { Trial } from './trial.ts';
import { weakeningIn } from './weakening.ts';

export interface Grade {
  /** The last two leave the task open. */
  outcome: 'proven' | 'checked' | 'weakened' | 'no tests';
  /** One line; for `checked`, with what would raise it. */
  why: string;
  decidedBy?: string[];
  weakened?: string[];
  followed?: string[];
}

const MAX_NAMES = 10;
const SEE_IT_FAIL = 'take the work out, see `workflow task start` fail, and put it back';

const checked = (why: string, raise: string): Grade => ({
  outcome: 'checked',
  why: `${why}. To prove it, ${raise}.`,
});

export function listOf(names: string[]): string {
  const more = names.length - MAX_NAMES;
  return names.slice(0, MAX_NAMES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** The work that a proof takes out. Files that the task does not list may be someone else's. */
function workOf({ change: { parts }, baseline }: Trial): Part[] {
  const work = parts.filter(isWork);
  const hasOwnTest = parts.some((part) => isJudge(part) && part.listed);
  const hasStrangeTest = parts.some((part) => isJudge(part) && !part.listed);
  const isOwn =
    work.some(({ listed }) => listed) || ((baseline.started || hasOwnTest) && !hasStrangeTest);
  return isOwn ? work : [];
}

/** A failure in the real tree, with this judge and none of the work. With `exactly`, all else was the same too. */
function seenFailure(trial: Trial, exactly: boolean): Run | undefined {
  const { failures } = trial.baseline;
  if (failures.length === 0) return undefined;
  const { check, judge, surroundings, environment } = trial.inputs();
  const alike = failures.filter((run) => run.check === check && run.judge === judge);
  const sameSetUp = alike.filter((run) => run.environment === environment);
  return sameSetUp.findLast((run) => !exactly || run.surroundings === surroundings);
}

/** Whether grading will need the copy, in which case the check's first run may as well be there. */
export const needsCopy = (trial: Trial): boolean =>
  workOf(trial).length > 0 && !seenFailure(trial, true);

function withoutWork({ change, baseline, without }: Trial): Grade {
  const start = 'run `workflow task start` before the work';
  if (!without && !baseline.started)
    return checked('there is no git, and no run from before it', start);
  const stray = change.parts.filter(isWork).map(({ path }) => path);
  if (stray.length > 0)
    return checked(
      "none of its code is in the task's files",
      `add ${listOf(stray)} with --include, if that is its work`,
    );
  if (change.parts.length > 0)
    return checked('only tests or their settings changed', 'change the code that they test');
  const since = baseline.started ? 'it was started' : 'it was planned';
  return checked(`none of its files changed since ${since}`, `do the work, or next time ${start}`);
}

/** The run that fails without the work, or else why there is none. */
async function failureWithoutWork(trial: Trial): Promise<Run | Grade> {
  const { without, change } = trial;
  const work = workOf(trial);
  if (work.length === 0) return withoutWork(trial);
  const seen = seenFailure(trial, true);
  if (seen) return seen;
  if (!without) return checked('there is no git, and the check was not seen to fail', SEE_IT_FAIL);

  const control = await without([]);
  if (!control.passed) {
    const why = `the check does not pass in a copy of the project (${control.ending})`;
    return seenFailure(trial, false) ?? checked(why, SEE_IT_FAIL);
  }
  const run = await without(work);
  if (run.passed) {
    const embedded = change.parts.find((part) => part.embedded);
    if (embedded)
      return checked(`the tests in ${embedded.path} cannot run without its code`, SEE_IT_FAIL);
    return checked('its check also passes without the work', 'add a test that fails without it');
  }
  const listed = work.filter((part) => part.listed);
  const stray = work.filter((part) => !part.listed && !isProse(part.path)).map(({ path }) => path);
  if (listed.length > 0 && stray.length > 0 && (await without(listed)).passed)
    return checked(
      `its check depends on ${listOf(stray)}, not on the task's files`,
      'add them with --include, if they are its work',
    );
  return run;
}

/** Reasons for which a failure without the work shows nothing after all. */
function flawIn(trial: Trial, now: Run, failure: Run, followed: string[]): Grade | undefined {
  const { oldCheck, before, earlier, change } = trial;
  if (now.tests?.failed)
    return checked('the check exits 0 although tests fail', 'have it pass on their exit code');
  const isRerouted = oldCheck || change.parts.some((part) => part.role === 'setup' && part.before);
  const failsOnTests = Boolean(failure.tests?.failed || failure.tests?.broken.length);
  if (isRerouted && !failsOnTests && (!now.tests || failure.tests) && (before?.passed ?? true))
    return checked(
      'the check was changed along with the work, and no test decides it',
      'add a test',
    );

  const { failedNames = [], broken = [] } = failure.tests ?? {};
  const isNamed = failedNames.length > 0 && broken.length === 0;
  const isTest = (name: string) => !change.parts.some(({ path }) => path === name);
  const loosened = isNamed
    ? followed.filter((name) => isTest(name) && !failedNames.includes(name))
    : [];
  if (loosened.length > 0)
    return checked(
      `${listOf(loosened)} now passes on the old and the new behaviour alike`,
      'have it expect the new one',
    );
  if (!trial.isBuiltUpon) return undefined;
  const failsAsThen = !isNamed || earlier?.decidedBy?.some((name) => failedNames.includes(name));
  if (earlier?.standing === 'proven' && failsAsThen) return undefined;
  return checked(
    "what fails without it may be a later task's test of the same files",
    'add a task with a test of its own',
  );
}

/** Grades a task whose check has passed. `testChange` is the reason for which a test was wrong. */
export async function grade(trial: Trial, now: Run, testChange?: string): Promise<Grade> {
  const { weakened = [], followed = [], doubt } = await weakeningIn(trial, now);
  const excused = testChange ? weakened : (trial.earlier?.weakened ?? []);
  const unexcused = weakened.filter((name) => !excused.includes(name));
  if (unexcused.length > 0)
    return { outcome: 'weakened', why: `the judge was weakened: ${listOf(unexcused)}.`, weakened };
  const reason = testChange ?? trial.earlier?.testChange;
  if (now.tests?.passed === 0 && weakened.length === 0) {
    const skipped = now.tests.skipped > 0 ? ` (${now.tests.skipped} skipped)` : '';
    return { outcome: 'no tests', why: `\`${trial.check}\` ran no test${skipped}.` };
  }
  if (reason)
    return { outcome: 'checked', why: `a test was changed: ${reason}`, weakened, followed };
  if (doubt)
    return {
      ...checked(doubt, 'put that back, make the code pass it, and add new tests in another file'),
      followed,
    };

  const failure = await failureWithoutWork(trial);
  if ('outcome' in failure) return { ...failure, followed };
  const flaw = flawIn(trial, now, failure, followed);
  if (flaw) return { ...flaw, followed };
  const decidedBy = [...new Set(failure.tests?.failedNames)].slice(0, MAX_NAMES);
  const tests = decidedBy.length > 0 ? ` (${listOf(decidedBy.slice(0, 3))})` : '';
  const why = `its check passes with the work and fails without it${tests}.`;
  return { outcome: 'proven', why, decidedBy, followed };
}
