import { isCodePart, isTestPart, pathsOf } from '../../proof/change.ts';
import type { ProjectCopy } from '../../proof/copy.ts';
import type { SeenRun, Verdict } from '../../proof/question.ts';
import type { CheckResult } from '../../proof/run-check.ts';
import type { Rules } from '../../proof/table.ts';
import { listOf } from '../../proof/wording.ts';
import type { Subject } from './old-state.ts';
import type { Proof } from './schema.ts';
import type { TaskChange } from './task-change.ts';

export interface Claims {
  /** Why a test had to change. */
  testChange?: string;
  keepsBehaviour?: boolean;
  /** A run of the check on the project as it is. */
  known?: CheckResult;
}

/** A failure in the project with these very tests and packages, and none of the task's code. */
function seenFailure({ baseline, inputs }: TaskChange): SeenRun | undefined {
  if (baseline.failures.length === 0) return undefined;
  const { check, judge, environment } = inputs();
  return baseline.failures.findLast(
    (run) => run.check === check && run.judge === judge && run.environment === environment,
  );
}

/** Evidence without findings named its tests another way, so its reason covers them all. */
export const excuseIn = (proof: Proof | undefined): Rules['excuse'] =>
  proof?.testChange
    ? { reason: proof.testChange, tests: proof.findings && (proof.weakened ?? []) }
    : undefined;

/** Where undoing a task undoes others too, only its own first witnesses still count. */
function witnessFilter({ isBuiltUpon, holdsOthers, earlier }: TaskChange) {
  if (!isBuiltUpon && !holdsOthers) return undefined;
  const { standing, decidedBy } = earlier ?? {};
  const isAmong = (test: string) =>
    decidedBy?.some((name) => name.includes(test.split(' > ').at(-1) ?? test)) ?? true;
  return (test: string) => standing === 'proven' && isAmong(test);
}

/** Why the verdict is not about this task's own code, if it is not. */
function whyNotItsOwn({ change, isListed, baseline }: TaskChange, hasGit: boolean) {
  const code = change.parts.filter(isCodePart);
  const tests = change.parts.filter(isTestPart);
  const start = 'run `workflow task start` before the work';
  if (!hasGit && !baseline.started)
    return `there is no git, and no run from before it. To prove it, ${start}.`;
  if (change.parts.length === 0) {
    const since = baseline.started ? 'it was started' : 'it was planned';
    return `none of its files changed since ${since}. To prove it, do the work, or next time ${start}.`;
  }
  const hasOwnTest = tests.some(({ path }) => isListed(path));
  const hasStrangeTest = tests.some(({ path }) => !isListed(path));
  // Files that the task does not list may be someone else's.
  const isOwn =
    code.some(({ path }) => isListed(path)) ||
    ((baseline.started || hasOwnTest) && !hasStrangeTest);
  if (isOwn || code.length === 0) return undefined;
  return `none of its code is in the task's files. To prove it, add ${listOf(pathsOf(code))} with --include, if that is its work.`;
}

export async function gradeTask(
  { work, task }: Subject,
  found: TaskChange,
  copy: ProjectCopy | undefined,
  { testChange, keepsBehaviour, known }: Claims = {},
): Promise<Verdict> {
  const { change, oldCheck, options, earlier } = found;
  // Loaded on first use, since the permission hook carries this file and grades nothing.
  const { prove } = await import('../../proof/prove.ts');
  const verdict = await prove({
    root: work.root,
    copy,
    change,
    check: task.check ?? '',
    oldCheck,
    options,
    known,
    excuse: testChange ? { reason: testChange } : excuseIn(earlier),
    keepsBehaviour: keepsBehaviour || task.keepsBehaviour || earlier?.keepsBehaviour,
    mustDependOn: found.isListed,
    mayWitness: witnessFilter(found),
    seen: { onBase: found.runOnBase, newTestsOnOldCode: () => seenFailure(found) },
  });
  const isOpen = verdict.cause === 'witnessed' || verdict.cause === 'no witness';
  const why = isOpen && whyNotItsOwn(found, Boolean(copy));
  return why ? { ...verdict, standing: 'checked', cause: 'doubt', why, witnesses: [] } : verdict;
}
