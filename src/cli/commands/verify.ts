import { join } from 'node:path';
import type { Graded } from '../../delivery/actions.ts';
import { treeOfCommit } from '../../git/snapshots/trees.ts';
import { branchPoint } from '../../git/trunk.ts';
import { UsageError } from '../../io/errors.ts';
import { type ProjectCopy, withCopy } from '../../proof/copy.ts';
import { findTestCommand } from '../../proof/detect/test-command.ts';
import { changedSince, proveSince, testChangeSince } from '../../proof/prove-since.ts';
import type { Verdict } from '../../proof/question.ts';
import { isDocument } from '../../proof/roles/conventions.ts';
import { isRefused } from '../../proof/table.ts';
import { listOf } from '../../proof/wording.ts';
import { tasksOf } from '../../work/catalog/contents.ts';
import type { Work } from '../../work/catalog/layouts.ts';
import { selectWork } from '../../work/catalog/select.ts';
import { workRoot } from '../../work/catalog/worktree.ts';
import { findPhase } from '../../work/documents/task-list.ts';
import { readRun } from '../../work/driver/run.ts';
import { alreadyFailingIn, excuseFor } from '../../work/evidence/gate.ts';
import { isPaperwork, isPlanningFile } from '../../work/evidence/ownership.ts';
import { noLongerHolds, type Verification, verify } from '../../work/evidence/verify.ts';
import { coverageOf, verifyBranch, workOnBranch } from '../../work/evidence/verify-branch.ts';
import { type Call, command, type Outcome } from '../command.ts';
import { inActions } from '../github-actions.ts';
import { verdictJson, verdictLines } from '../verdict-view.ts';
import { gradedIn, isOverclaimed, verificationLines, weakenedIn } from '../verification-view.ts';
import { proofOptions, timeoutOption } from '../work-options.ts';

const options = {
  phase: { value: 'number', help: 'Only this phase' },
  all: { help: 'Also run the checks and gates of unfinished work, without ticking them' },
  skip: {
    value: 'command',
    repeatable: true,
    help: 'Leave out this command, and report it as skipped',
  },
  base: {
    value: 'ref',
    help: 'For CI: grade the whole branch by its history since this ref, record nothing, and fail on a claim that does not hold',
  },
  check: {
    value: 'command',
    help: "With --base: the command for what no task covers (default: the project's tests)",
  },
  ...timeoutOption,
} as const;

type VerifyCall = Call<typeof options>;

function excusesSince(root: string, point: string) {
  const reason = testChangeSince(root, point);
  return reason ? [{ reason }] : [];
}

async function verifyOne(work: Work, call: VerifyCall, point?: string): Promise<Verification> {
  const { phase, all, skip = [] } = call.options;
  const list = tasksOf(work);
  const settings = {
    ...(await proofOptions(call)),
    phase: phase ? findPhase(list, phase) : undefined,
    all,
    skip,
    excuses: point ? excusesSince(work.root, point) : readRun(work)?.excuses,
    onStart: (check: string, position: number, total: number) =>
      call.progress(`[${position}/${total}] ${check}`),
  };
  return withCopy(work.root, settings, (copy) =>
    point && copy
      ? verifyBranch({ work, copy, point }, settings)
      : verify({ work, list, copy }, settings),
  );
}

interface Rest {
  files: string[];
  /** Missing when there was no command to run. */
  verdict?: Verdict;
}

/** Grades the part of the branch that no task covers. `hasRun` is whether any task's check ran. */
async function verifyRest(call: VerifyCall, works: Work[], point: string, hasRun: boolean) {
  const root = workRoot(call.host);
  const proof = await proofOptions(call);
  async function gradeOn(head: ProjectCopy): Promise<Rest | undefined> {
    const coverages = hasRun ? works.map((work) => coverageOf(work, head.store.root)) : [];
    const isUncovered = (path: string) => !coverages.some((covers) => covers(join(root, path)));
    const isIgnored = (path: string) =>
      isPlanningFile(path) || works.some((work) => isPaperwork(work, path));
    const place = { root, head, isIgnored, base: treeOfCommit(head.store, point) ?? head.tree };
    const changed = changedSince(place).map(({ shown }) => shown);
    const files = changed.filter((path) => isUncovered(path) && !isDocument(path));
    if (hasRun && files.length === 0) return undefined;

    const check = call.options.check ?? findTestCommand(root)?.check;
    if (!check || call.options.skip?.includes(check)) return { files };
    call.progress(`What no task covers: ${check}`);
    const ofTasks = works.flatMap((work) => excuseFor(work) ?? []);
    const excuses = [...excusesSince(root, point), ...ofTasks];
    const excuse = works[0] ? excuseFor(works[0], excuses) : excuses[0];
    const rules = { allowsOldFailures: true, excuse, mustDependOn: isUncovered };
    const verdict = await proveSince({ ...place, ...rules, check, options: proof });
    return { files, verdict };
  }
  return withCopy(root, proof, (copy) => copy && gradeOn(copy));
}

function restLines({ files, verdict }: Rest, { paint }: VerifyCall): string[] {
  const heading = files.length > 0 ? [`No task covers ${listOf(files)}.`] : [];
  if (verdict) return [...heading, ...verdictLines(verdict, undefined, paint)];
  return files.length > 0
    ? [...heading, "No test command was run for that. Name one with --check '<command>'."]
    : ['Nothing was run: no test command was found, and the branch changes no code.'];
}

async function run(call: VerifyCall): Promise<Outcome> {
  const { host, args, paint } = call;
  const { base, check, phase } = call.options;
  if (check !== undefined && base === undefined) throw new UsageError('--check goes with --base.');
  const root = workRoot(host);
  const point = base === undefined ? undefined : branchPoint(root, base);
  const works = point && !args[0] ? workOnBranch(root, point) : [selectWork(host, args[0])];
  const found: Verification[] = [];
  const graded: Graded[] = [];
  const text: string[] = [];
  for (const work of works) {
    const verification = await verifyOne(work, call, point);
    found.push(verification);
    graded.push(...gradedIn(verification, work.root, Boolean(point)));
    if (works.length > 1) text.push(paint('bold', work.name));
    text.push(...verificationLines(verification, paint));
  }
  const runs = found.flatMap((each) => each.runs);
  const standings = found.flatMap((each) => each.standings);
  const hasRun = runs.length > 0;
  const wantsRest = point && (!hasRun || (!args[0] && !phase));
  const rest = wantsRest ? await verifyRest(call, works, point, hasRun) : undefined;
  if (rest) text.push(...restLines(rest, call));
  if (rest?.verdict) graded.push({ title: 'what no task covers', root, ...rest.verdict });

  const verdicts = [...runs, rest ?? {}].flatMap((each: Partial<Rest>) => each.verdict ?? []);
  const json = {
    results: runs.map(({ result, ids, verdict }) => ({
      ...result,
      ids,
      alreadyFailing: alreadyFailingIn(verdict),
    })),
    standings,
    weakened: weakenedIn(verdicts),
    findings: graded.flatMap(({ findings }) => findings),
    uncovered: rest ? { files: rest.files, ...(rest.verdict && verdictJson(rest.verdict)) } : null,
    skipped: found.flatMap(({ skipped }) => skipped),
    manual: found.flatMap(({ manual }) => manual.map(({ id }) => id)),
  };
  const restFails = rest?.verdict
    ? isRefused(rest.verdict)
    : !hasRun && Boolean(rest?.files.length);
  const failed =
    restFails ||
    runs.some(({ passes }) => !passes) ||
    json.weakened.length > 0 ||
    standings.some((each) => noLongerHolds(each) || (point && isOverclaimed(each)));
  return inActions(call, { json, text: text.join('\n'), failed }, graded);
}

export const commands = [
  command({
    name: 'verify',
    args: '[name or path]',
    summary:
      'Run the checks of done tasks and the gates of finished phases again, and grade each task anew',
    options,
    run,
  }),
];
