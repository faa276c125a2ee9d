import { treeWith } from '../../git/snapshots/trees.ts';
import type { ProjectCopy } from '../../proof/copy.ts';
import { detectProject } from '../../proof/detect/detect.ts';
import { proveSince } from '../../proof/prove-since.ts';
import type { ProofOptions, Verdict } from '../../proof/question.ts';
import { type CheckResult, runCheck } from '../../proof/run-check.ts';
import type { Rules } from '../../proof/table.ts';
import { tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task } from '../documents/task-list.ts';
import { excuseIn } from './grade-task.ts';
import { baselineOf, fromTrunk } from './old-state.ts';
import { isPaperwork } from './ownership.ts';
import { evidenceOf } from './read.ts';

export interface GateOptions extends ProofOptions {
  /** A run on the project as it is now, which is not repeated. */
  known?: CheckResult;
  /** Reasons for changed tests, besides those in the tasks' evidence. */
  excuses?: NonNullable<Rules['excuse']>[];
  /** The commit that no task can be older than. With it, what this clone remembers is not used. */
  floor?: string;
}

export interface GateRun {
  result: CheckResult;
  /** The command passes, or all that fails in it failed before the work too. */
  passes: boolean;
  /** Missing for a command that runs no tests, and without git. */
  verdict?: Verdict;
}

/** One excuse that covers what the work's tasks and these others do. */
export function excuseFor(work: Work, others: GateOptions['excuses'] = []): Rules['excuse'] {
  const own = tasksOf(work).tasks.flatMap((task) => excuseIn(evidenceOf(work, task)?.proof) ?? []);
  const all = [...own, ...others];
  if (all.length === 0) return undefined;
  const reason = [...new Set(all.map((each) => each.reason))].join('; ');
  const coversAll = all.some(({ tests }) => !tests);
  return { reason, tests: coversAll ? undefined : all.flatMap(({ tests = [] }) => tests) };
}

/** The project before the first of these tasks, with what the trunk has brought since. */
function treeBefore(copy: ProjectCopy, work: Work, tasks: Task[], floor?: string) {
  const baselines = tasks.map((task) => baselineOf(copy.store, work, task, floor));
  const [first] = baselines.sort((a, b) => a.at.localeCompare(b.at));
  return first?.tree && treeWith(copy.store, first.tree, new Map(fromTrunk(copy.store, first)));
}

/** Asks only whether the change since `base` broke or weakened a test of this command. */
export const harmSince = (
  base: string,
  { work, copy, known }: { work: Work; copy: ProjectCopy; known: CheckResult },
  options: GateOptions,
): Promise<Verdict> =>
  proveSince({
    root: work.root,
    base,
    head: copy,
    check: known.command,
    options,
    known,
    harmOnly: true,
    allowsOldFailures: true,
    excuse: excuseFor(work, options.excuses),
    isIgnored: (path) => isPaperwork(work, path),
  });

export const alreadyFailingIn = (verdict: Verdict | undefined): string[] =>
  verdict?.findings.flatMap(({ kind, test }) => (kind === 'already-failing' && test) || []) ?? [];

/**
 * Runs a gate or one of the project's own commands. If it runs tests, all that changed since these
 * tasks began is graded by it, whether a task made the change or not.
 */
export async function runGate(
  command: string,
  { work, tasks, copy }: { work: Work; tasks: Task[]; copy?: ProjectCopy },
  options: GateOptions,
): Promise<GateRun> {
  const { known, floor } = options;
  const result = known?.command === command ? known : await runCheck(command, work.root, options);
  const hasFailedTest = Boolean(result.tests?.failed || result.tests?.broken.length);
  const runsTests = result.report || detectProject(work.root).commands.test === command;
  const isGradable = copy && (result.passed ? runsTests : hasFailedTest);
  const base = isGradable && treeBefore(copy, work, tasks, floor);
  if (!base) return { result, passes: result.passed };

  const verdict = await harmSince(base, { work, copy, known: result }, options);
  if (verdict.cause === 'fails') return { result: verdict.result, passes: false, verdict };
  return { result, passes: result.passed || alreadyFailingIn(verdict).length > 0, verdict };
}
