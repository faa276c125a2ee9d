import { present } from '../../git/snapshots/trees.ts';
import type { ProjectCopy } from '../../proof/copy.ts';
import type { Finding } from '../../proof/finding.ts';
import type { Verdict } from '../../proof/question.ts';
import { type CheckResult, runCheck } from '../../proof/run-check.ts';
import type { Work } from '../catalog/layouts.ts';
import { isOwed, type Phase, type Task, type TaskList } from '../documents/task-list.ts';
import { readBaseline } from './baseline.ts';
import { alreadyFailingIn, type GateOptions, type GateRun, runGate } from './gate.ts';
import { gradeTask } from './grade-task.ts';
import type { Subject } from './old-state.ts';
import { evidenceOf } from './read.ts';
import { proofRecord, runRecord, vouchedFor } from './recording.ts';
import type { Evidence } from './schema.ts';
import { record, type Update } from './store.ts';
import { changeOfTask } from './task-change.ts';

export interface VerifyOptions extends GateOptions {
  phase?: Phase;
  /** Also run what belongs to unfinished work. It is reported, never ticked. */
  all?: boolean;
  /** Leaves out the boxes for which this is false. */
  includes?(box: Task): boolean;
  /** A task for which this is false keeps its standing as long as its check passes. */
  regrades?(task: Task): boolean;
  /** Commands to leave out. */
  skip: string[];
  onStart(command: string, position: number, total: number): void;
  /** Where to take a task's beginning from, in place of what this clone remembers. Nothing is recorded. */
  origin?(task: Task): Partial<Subject> | undefined;
}

export interface Regrading {
  id: string;
  /** What the evidence said. */
  claimed: 'proven' | 'checked' | 'unproven';
  standing: Verdict['standing'] | 'no tests';
  why: string;
  findings: Finding[];
}

export interface Verification {
  /** One for each command, with the boxes that have it. */
  runs: (GateRun & { ids: string[] })[];
  standings: Regrading[];
  skipped: string[];
  /** Gates that are due but have no command: someone has to judge them. */
  manual: Task[];
}

export const noLongerHolds = ({ standing }: Regrading): boolean =>
  standing !== 'proven' && standing !== 'checked';

const claimIn = (evidence: Evidence | undefined): Regrading['claimed'] =>
  evidence?.proof?.standing ?? (evidence?.run?.passed ? 'proven' : 'unproven');

/** Evidence from before there were grades stands, unless the history that it names is here to test it by. */
function standsUngraded(evidence: Evidence | undefined, copy: ProjectCopy | undefined): boolean {
  if (evidence?.proof || !evidence?.run?.passed) return false;
  const { commit } = evidence.run;
  return !copy || !commit || present(copy.store, [commit]).size === 0;
}

/** A done task, or a gate whose phase has no task left that it must wait for. */
export const isDue = (list: TaskList, box: Task): boolean =>
  box.done || (box.kind === 'gate' && !(box.phase ?? list).tasks.some(isOwed));

interface Place {
  work: Work;
  list: TaskList;
  copy: ProjectCopy | undefined;
}

/** Where a task is graded from. Undefined for one that keeps its standing. */
function subjectOf({ work, list, copy }: Place, task: Task, options: VerifyOptions) {
  const { origin, regrades } = options;
  const evidence = evidenceOf(work, task);
  const from = origin ? origin(task) : { baseline: readBaseline(work, task) };
  const isSpared = regrades?.(task) === false || (!origin && standsUngraded(evidence, copy));
  if (task.kind === 'gate' || !from || isSpared) return undefined;
  return { work, list, task, earlier: evidence?.proof, ...from };
}

/** Runs one command for all the boxes that have it, and grades those that are tasks. */
async function verifyCommand(place: Place, command: string, boxes: Task[], options: VerifyOptions) {
  const { work, list, copy } = place;
  const due = boxes.filter((box) => isDue(list, box));
  let known: CheckResult | undefined =
    options.known?.command === command ? options.known : undefined;
  let hasFailed = false;
  const standings: Regrading[] = [];
  const graded = new Map<Task, Pick<Evidence, 'proof'>>();
  // A task that lists no files is still held to those that it changed.
  const filesOf = (box: Task) =>
    box.files.length > 0 ? box.files : Object.keys(evidenceOf(work, box)?.run?.files ?? {});
  // Before any run, so that a file which changes meanwhile is not vouched for.
  const vouched = new Map(
    due.map((box) => [box, vouchedFor(work, { ...box, files: filesOf(box) })]),
  );

  for (const task of due) {
    const subject = !hasFailed && subjectOf(place, task, options);
    if (!subject) continue;
    const found = await changeOfTask(subject, options, copy);
    vouched.set(task, vouchedFor(work, task, found));
    const verdict = await gradeTask(subject, found, copy, { known });
    const { cause, why, findings, result } = verdict;
    known = result;
    hasFailed = cause === 'fails' && !result.passed;
    if (hasFailed) continue;
    const standing = cause === 'ran no test' ? 'no tests' : verdict.standing;
    const proof = proofRecord(found, verdict);
    const claimed = claimIn(evidenceOf(work, task));
    standings.push({ id: task.id, claimed, standing, why, findings: proof.findings ?? findings });
    graded.set(task, { proof });
  }

  const gates = boxes.filter(({ kind }) => kind === 'gate');
  const tasks = gates.flatMap((gate) => (gate.phase ?? list).tasks.filter(({ done }) => done));
  const asGate = gates.length === boxes.length;
  const result = asGate ? undefined : (known ?? (await runCheck(command, work.root, options)));
  const run: GateRun = result
    ? { result, passes: result.passed }
    : await runGate(command, { work, tasks, copy }, options);

  const holds = run.passes && run.verdict?.standing !== 'weakened';
  const alreadyFailing = alreadyFailingIn(run.verdict);
  const updates = due.map((task): Update => {
    const ran = runRecord(run.result, vouched.get(task) ?? vouchedFor(work, task));
    const own = { ...ran, command, passed: holds, ...(alreadyFailing[0] && { alreadyFailing }) };
    const proof = graded.get(task)?.proof ?? evidenceOf(work, task)?.proof;
    return {
      task,
      tick: task.kind === 'gate' ? holds : undefined,
      next: () => ({ state: holds ? 'done' : 'failed', failures: 0, run: own, proof }),
    };
  });
  if (!options.origin) record(work, updates);
  return { run: { ...run, ids: boxes.map(({ id }) => id) }, standings };
}

/** Runs the checks of done tasks and the gates of finished phases again, and grades each task anew. */
export async function verify(place: Place, options: VerifyOptions): Promise<Verification> {
  const { list } = place;
  const { phase, all, includes, skip } = options;
  const boxes = [...list.tasks, ...list.gates]
    .filter((box) => !phase || box.phase === phase)
    .filter((box) => (all || isDue(list, box)) && (includes?.(box) ?? true));
  const commands = [...new Set(boxes.flatMap(({ check }) => check || []))];
  const wanted = commands.filter((command) => !skip.includes(command));
  const verification: Verification = {
    runs: [],
    standings: [],
    skipped: commands.filter((command) => skip.includes(command)),
    manual: boxes.filter(({ kind, check, done }) => kind === 'gate' && !check && !done),
  };
  for (const [index, command] of wanted.entries()) {
    options.onStart(command, index + 1, wanted.length);
    const owners = boxes.filter(({ check }) => check === command);
    const { run, standings } = await verifyCommand(place, command, owners, options);
    verification.runs.push(run);
    verification.standings.push(...standings);
  }
  return verification;
}
