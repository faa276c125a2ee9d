// What a call will need approved. A forecast only spares a prompt: work/permission/limit.ts holds the limit.

import type { Config } from '../config/schema.ts';
import { isInOwnPast } from '../git/history.ts';
import type { Memory } from '../io/memory.ts';
import { likelyBuildOf } from '../proof/build.ts';
import { tasksOf } from '../work/catalog/contents.ts';
import type { Work } from '../work/catalog/layouts.ts';
import { selectWork } from '../work/catalog/select.ts';
import { workRoot } from '../work/catalog/worktree.ts';
import { isOn } from '../work/driver/flags.ts';
import { needsOfRun, needsOfStep } from '../work/driver/needs-of-run.ts';
import { type Run, runInProgress } from '../work/driver/run.ts';
import { atHome } from '../work/driver/task-worktree-owner.ts';
import { worktreeOf } from '../work/driver/worktrees.ts';
import { isDue } from '../work/evidence/verify.ts';
import { checksBehind, type Needs, together } from '../work/permission/needs.ts';
import { isKnownWork, keepsToItself } from '../work/permission/own-files.ts';
import { pullRequestNumber, subjectOf } from '../work/review/subject.ts';
import type { Call } from './command.ts';
import { reproduction } from './commands/debug.ts';
import { checkToProve } from './commands/prove.ts';
import { chosen } from './commands/task.ts';
import { intentOf } from './driving.ts';

/** A call that has not run yet, and what is known around it. */
export interface Pending extends Pick<Call, 'args' | 'options' | 'host'> {
  config: Config;
  memory: Memory;
  /** An earlier call on the line ticks or opens tasks, so the evidence does not yet show where this one starts. */
  followsProgress: boolean;
}

/** Grading builds the project first, where its tests read built files. */
const withBuild = (commands: string[], root: string, { config }: Pending): Needs => ({
  commands: commands.length > 0 ? [...commands, ...likelyBuildOf(root, config.workflow.proof)] : [],
});

/** A report that is saved elsewhere is not one of the work's own files. */
function needsOfDriver(
  call: Pending,
  work: Work,
  run: Run,
  step: () => Needs | undefined,
): Needs | undefined {
  if (!isKnownWork(atHome(call.host), work)) return undefined;
  const needs = (!call.followsProgress && step()) || undefined;
  return needs ?? (run.flags.output ? undefined : needsOfRun(work, run, call.config));
}

export function needsOfNext(call: Pending): Needs | undefined {
  const { work, run } = intentOf(
    { ...call, host: atHome(call.host) } as Parameters<typeof intentOf>[0],
    call.memory,
  );
  if (isOn(run.flags, 'dry-run')) return keepsToItself(work) ? { commands: [] } : undefined;
  return needsOfDriver(call, work, run, () => needsOfStep(work, run, call.config));
}

export function needsOfStart(call: Pending): Needs {
  const { check } = chosen(call).task;
  return { commands: check ? [check] : [] };
}

export function needsOfDone(call: Pending): Needs | undefined {
  const { work, task } = chosen(call);
  const own = {
    ...withBuild(checksBehind(work, [task, { ...task, done: false }]), work.root, call),
    commits: Boolean(worktreeOf(work, task)),
  };
  const run = runInProgress(work);
  if (!run || call.options['no-next']) return own;
  const next = needsOfDriver(call, work, run, () => needsOfStep(work, run, call.config, task));
  return next && together([own, next]);
}

export function needsOfVerify(call: Pending): Needs {
  const work = selectWork(call.host, call.args[0]);
  const list = tasksOf(work);
  const {
    all,
    phase,
    skip = [],
  } = call.options as { all?: boolean; phase?: string; skip?: string[] };
  const boxes = [...list.tasks, ...list.gates]
    .filter((box) => !phase || box.phase?.number === phase)
    .filter((box) => all || call.followsProgress || isDue(list, box))
    .filter(({ check = '' }) => !skip.includes(check));
  return withBuild(checksBehind(work, boxes), work.root, call);
}

/** Another branch or a pull request is other code than the person had in mind. */
export function needsOfReview({
  host,
  args: [target],
  followsProgress,
}: Pending): Needs | undefined {
  if (followsProgress || pullRequestNumber(target)) return undefined;
  const { head, checks } = subjectOf(host, target);
  return head ? undefined : { commands: checks };
}

export function needsOfReproduction({
  host,
  options,
  followsProgress,
}: Pending): Needs | undefined {
  const given = options.check as string | undefined;
  return followsProgress && !given ? undefined : { commands: [reproduction(host, given).check] };
}

const staysOnBranch = ({ host }: Pending, revision: unknown): boolean =>
  typeof revision !== 'string' || isInOwnPast(workRoot(host), revision);

export const needsOfBisection = (call: Pending): Needs | undefined =>
  staysOnBranch(call, call.options.good) ? needsOfReproduction(call) : undefined;

export function needsOfProve(call: Pending): Needs | undefined {
  const { root, check } = checkToProve(call.host, call.options.check as string | undefined);
  return staysOnBranch(call, call.options.base) ? withBuild([check], root, call) : undefined;
}
