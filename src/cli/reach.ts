import type { Config } from '../config/schema.ts';
import type { Memory } from '../io/memory.ts';
import { likelyBuildOf } from '../proof/build.ts';
import { tasksOf } from '../work/catalog/contents.ts';
import type { Work } from '../work/catalog/layouts.ts';
import { selectWork } from '../work/catalog/select.ts';
import { isOn } from '../work/driver/flags.ts';
import { reachOfRun, reachOfStep } from '../work/driver/reach.ts';
import { type Run, runInProgress } from '../work/driver/run.ts';
import { atHome } from '../work/driver/task-worktree-owner.ts';
import { isDue } from '../work/evidence/verify.ts';
import { keepsToItself } from '../work/permission/own-files.ts';
import { checksBehind, type Reach, together } from '../work/permission/reach.ts';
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

/** What a call does to those after it on a line: nothing, a note, ticks, or another work or other checks. */
export type Effect = 'reads' | 'notes' | 'progress' | 'replans';

export interface Rule {
  effect: Effect;
  /** With any other option there is no decision, so a new one is safe until it is named here. */
  options: string;
  /** Where its work is named. */
  work?: 'argument' | 'option';
  /** Missing for bookkeeping. Undefined from it means that this call must be asked about. */
  reach?(call: Pending): Reach | undefined;
}

/** A report that is saved elsewhere is not one of the work's own files. */
function reachOfDriver(
  call: Pending,
  work: Work,
  run: Run,
  step: () => Reach | undefined,
): Reach | undefined {
  if (!keepsToItself(work)) return undefined;
  const reach = (!call.followsProgress && step()) || undefined;
  return reach ?? (run.flags.output ? undefined : reachOfRun(work, run));
}

function reachOfNext(call: Pending): Reach | undefined {
  const { work, run } = intentOf(
    { ...call, host: atHome(call.host) } as Parameters<typeof intentOf>[0],
    call.memory,
  );
  if (isOn(run.flags, 'dry-run')) return keepsToItself(work) ? { commands: [] } : undefined;
  return reachOfDriver(call, work, run, () => reachOfStep(work, run, call.config));
}

function reachOfStart(call: Pending): Reach {
  const { check } = chosen(call).task;
  return { commands: check ? [check] : [] };
}

function reachOfDone(call: Pending): Reach | undefined {
  const { work, task } = chosen(call);
  const own = { commands: checksBehind(work, [task, { ...task, done: false }]) };
  const run = runInProgress(work);
  if (!run || call.options['no-next']) return own;
  const next = reachOfDriver(call, work, run, () => reachOfStep(work, run, call.config, task));
  return next && together([own, next]);
}

function reachOfVerify(call: Pending): Reach {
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
  return { commands: checksBehind(work, boxes) };
}

/** Another branch or a pull request is other code than the person had in mind. */
function reachOfReview({ host, args: [target], followsProgress }: Pending): Reach | undefined {
  if (followsProgress || pullRequestNumber(target)) return undefined;
  const { head, checks } = subjectOf(host, target);
  return head ? undefined : { commands: checks };
}

function reachOfReproduction({ host, options, followsProgress }: Pending): Reach | undefined {
  const given = options.check as string | undefined;
  return followsProgress && !given ? undefined : { commands: [reproduction(host, given).check] };
}

function reachOfProve({ host, options, config }: Pending): Reach {
  const { root, check } = checkToProve(host, options.check as string | undefined);
  return { commands: [check, ...likelyBuildOf(root, config.workflow.proof)] };
}

const NEXT_OPTIONS =
  'auto dry-run resume only-phase no-parallel parallel-limit worktrees commit-strategy no-commit branch skip-tests skip-lint skip input no-file quiet verbose publish post-to-jira update-jira test-change timeout';

/** Every call that can go without a prompt. docs/permissions.md lists the same, and a test compares. */
export const RULES: Record<string, Rule> = {
  list: { effect: 'reads', options: 'status' },
  status: { effect: 'reads', options: 'tasks', work: 'argument' },
  validate: { effect: 'reads', options: 'before-plan', work: 'argument' },
  batch: { effect: 'reads', options: 'limit phase', work: 'argument' },
  amend: { effect: 'reads', options: 'add change remove', work: 'argument' },
  trace: { effect: 'reads', options: 'mermaid', work: 'argument' },
  detect: { effect: 'reads', options: '' },
  constitution: { effect: 'reads', options: 'verbose' },
  guide: { effect: 'reads', options: '' },
  'ticket find': { effect: 'reads', options: '' },
  'lesson list': { effect: 'reads', options: '' },
  'task brief': { effect: 'reads', options: '', work: 'option' },
  'answer list': { effect: 'reads', options: '', work: 'option' },
  'answer save': { effect: 'notes', options: '', work: 'option' },
  checkpoint: { effect: 'notes', options: '', work: 'option' },
  log: { effect: 'notes', options: '', work: 'option' },
  'planning end': { effect: 'notes', options: '' },
  'task block': { effect: 'progress', options: '', work: 'option' },
  'task reopen': { effect: 'progress', options: '', work: 'option' },
  'debug refute': { effect: 'notes', options: '', work: 'option' },
  new: { effect: 'replans', options: 'goal check' },
  'task add': { effect: 'replans', options: 'check files', work: 'option' },
  'task check': { effect: 'replans', options: 'files', work: 'option' },
  work: { effect: 'replans', options: 'clear', work: 'argument' },
  'item add': { effect: 'replans', options: '', work: 'option' },
  'item set': { effect: 'replans', options: '', work: 'option' },
  'task start': { effect: 'progress', options: 'timeout', work: 'option', reach: reachOfStart },
  'task done': {
    effect: 'progress',
    options: 'timeout test-change keeps-behaviour include no-next',
    work: 'option',
    reach: reachOfDone,
  },
  verify: {
    effect: 'progress',
    options: 'phase all skip timeout',
    work: 'argument',
    reach: reachOfVerify,
  },
  prove: { effect: 'notes', options: 'check test-change strict timeout', reach: reachOfProve },
  review: { effect: 'notes', options: 'budget', work: 'argument', reach: reachOfReview },
  'debug start': { effect: 'replans', options: 'check timeout', reach: reachOfReproduction },
  'debug repeat': { effect: 'notes', options: 'check times timeout', reach: reachOfReproduction },
  'debug bisect': { effect: 'notes', options: 'check good timeout', reach: reachOfReproduction },
  next: { effect: 'replans', options: NEXT_OPTIONS, work: 'argument', reach: reachOfNext },
};
