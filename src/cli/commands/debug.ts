import { commitLines } from '../../git/history.ts';
import { askGit } from '../../git/repository.ts';
import { Refusal, UsageError } from '../../io/errors.ts';
import type { Host } from '../../io/host.ts';
import { clip, kebabCase, oneLine } from '../../io/text.ts';
import { withCopy } from '../../proof/copy.ts';
import { type CheckResult, runCheck } from '../../proof/run-check.ts';
import { failureText } from '../../proof/wording.ts';
import { activate } from '../../work/catalog/active.ts';
import { tasksOf } from '../../work/catalog/contents.ts';
import { isPlanless } from '../../work/catalog/planless.ts';
import { createQuickFix, discard } from '../../work/catalog/quick-fix.ts';
import { activeOrNothing, selectWork } from '../../work/catalog/select.ts';
import { workRoot } from '../../work/catalog/worktree.ts';
import { bisect } from '../../work/debug/bisect.ts';
import { callerOf, noteImplementing } from '../../work/driver/conversation.ts';
import { isInHand } from '../../work/evidence/read.ts';
import { startTasks } from '../../work/evidence/start.ts';
import { saveCheckpoint } from '../../work/notes/notes.ts';
import { wholeNumber } from '../arguments.ts';
import { command } from '../command.ts';
import { proofOptions, timeoutOption, workOption } from '../work-options.ts';

const DEFAULT_TIMES = 10;
const checkOption = {
  check: { value: 'command', help: 'The command (default: the check of the task in hand)' },
} as const;

/** What `bisect` and `repeat` run, and where. */
export function reproduction(
  host: Host,
  given: string | undefined,
): { root: string; check: string } {
  if (given) return { root: workRoot(host), check: given };
  const work = activeOrNothing(workRoot(host));
  const tasks = work ? tasksOf(work).tasks : [];
  const task = work && (isPlanless(work) ? tasks[0] : tasks.find((each) => isInHand(work, each)));
  if (work && task?.check) return { root: work.root, check: task.check };
  throw new Refusal('There is no reproduction yet. Run `workflow debug start`, or pass --check.');
}

function whyNoReproduction(result: CheckResult | undefined): string | undefined {
  if (!result || result.passed)
    return 'That command passes, so it does not reproduce the bug. If it fails only sometimes, `workflow debug repeat --check` tells how often: have the check loop until it fails reliably.';
  const isUnrunnable = result.exitCode === 126 || result.exitCode === 127;
  return isUnrunnable
    ? `${failureText(result)}\nThat command could not be run, which is no reproduction.`
    : undefined;
}

const start = command({
  name: 'debug start',
  args: '<symptom...>',
  summary: 'Begin hunting a bug: its reproduction must fail, and becomes the check of its fix',
  options: {
    check: { value: 'command', help: 'The command that fails because of the bug' },
    ...timeoutOption,
  },
  async run(call) {
    const { host, options } = call;
    const goal = oneLine(call.args.join(' '));
    if (!options.check)
      throw new UsageError('--check is missing: which command fails because of the bug?');
    const root = workRoot(host);
    const proof = await proofOptions(call);
    const earlier = activeOrNothing(root);
    const opening = kebabCase(goal).split('-').slice(0, 5).join(' ').slice(0, 40);
    const name = kebabCase(`fix ${opening || 'bug'}`);
    const { work, task } = createQuickFix(root, { kind: 'bug', name, goal, check: options.check });

    const result = (await startTasks(work, [task], proof)).get(task.check);
    const flaw = whyNoReproduction(result);
    if (flaw || !result) {
      discard(work);
      if (earlier) activate(earlier, new Date());
      throw new Refusal(flaw);
    }
    noteImplementing(callerOf(host), work);
    const text = [
      failureText(result),
      `Reproduced, as the work ${work.name}. Find the cause, fix it, then run \`workflow task done ${task.id}\`.`,
      earlier &&
        !isPlanless(earlier) &&
        `Afterwards, \`workflow work ${earlier.name}\` returns to the earlier work.`,
    ];
    return {
      json: { name: work.name, id: task.id, check: result },
      text: text.filter(Boolean).join('\n'),
    };
  },
});

const refute = command({
  name: 'debug refute',
  args: '<hypothesis> <evidence>',
  summary: 'Save a hypothesis that fell, so that it is not tried again after a compaction',
  options: workOption,
  run({ args, options, host }) {
    const [hypothesis, evidence] = args.map(oneLine);
    if (!hypothesis || !evidence) throw new UsageError('Give the hypothesis, and what refuted it.');
    const deadEnd = `${hypothesis.replace(/\.$/, '')} (refuted: ${evidence})`;
    saveCheckpoint(selectWork(host, options.work), { deadEnds: [deadEnd] }, new Date());
    return { json: { hypothesis, evidence }, text: `Ruled out: ${hypothesis}` };
  },
});

const bisection = command({
  name: 'debug bisect',
  summary: 'Find the commit that brought the failure, in a copy of the project',
  options: {
    good: { value: 'ref', help: 'A commit or tag that worked (default: search backwards for one)' },
    ...checkOption,
    ...timeoutOption,
  },
  async run(call) {
    const { root, check } = reproduction(call.host, call.options.check);
    const options = await proofOptions(call);
    const onTried = (commit: string, verdict: string) => call.progress(`${verdict}: ${commit}`);
    const commits = await withCopy(root, options, (copy) => {
      if (!copy)
        throw new Refusal('This is not a git repository, so there is no history to search.');
      return bisect({ copy, root, check, options, onTried }, call.options.good);
    });
    const [first = ''] = commits;
    const found = () =>
      clip(askGit(root, 'show', '--stat', '--format=%h %s', first) ?? first, 2000);
    const suspects = () => commitLines(root, '--no-walk', ...commits).join('\n');
    const text =
      commits.length === 1
        ? `It first fails at:\n${found()}`
        : `Some commits could not be tested. It first fails at one of:\n${suspects()}`;
    return { json: { commit: commits.length === 1 ? first : null, suspects: commits }, text };
  },
});

const repeat = command({
  name: 'debug repeat',
  summary: 'Run a flaky check many times, and report how often it fails',
  options: {
    times: { value: 'number', help: `How often (default: ${DEFAULT_TIMES})` },
    ...checkOption,
    ...timeoutOption,
  },
  async run(call) {
    const { root, check } = reproduction(call.host, call.options.check);
    const runs = wholeNumber('--times', call.options.times) ?? DEFAULT_TIMES;
    const options = await proofOptions(call);
    let failures = 0;
    let firstFailure: CheckResult | undefined;
    for (let turn = 1; turn <= runs; turn++) {
      const result = await runCheck(check, root, options);
      if (!callerOf(call.host)) call.progress(`[${turn}/${runs}] ${result.ending}`);
      if (result.passed) continue;
      failures++;
      firstFailure ??= result;
    }
    const rate = failures / runs;
    const summary = `It failed in ${failures} of ${runs} runs (${Math.round(100 * rate)}%).`;
    const text = firstFailure ? `${failureText(firstFailure)}\n${summary}` : summary;
    return { json: { command: check, runs, failures, rate }, text, failed: failures > 0 };
  },
});

export const commands = [start, refute, bisection, repeat];
