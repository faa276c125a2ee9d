import { present } from '../../git/snapshots/trees.ts';
import { type CheckResult, runCheck } from '../../proof/run-check.ts';
import type { Work } from '../catalog/layouts.ts';
import { isOwed, type Phase, type Task, type TaskList } from '../documents/task-list.ts';
import { readBaseline } from './baseline.ts';
import { type Grade, grade } from './grade.ts';
import { inLab, type Lab, type ProofOptions } from './lab.ts';
import { evidenceOf } from './read.ts';
import { proofRecord, runRecord, vouchedFor } from './recording.ts';
import type { Evidence } from './schema.ts';
import { record, type Update } from './store.ts';
import { openTrial, type Subject } from './trial.ts';

export interface VerifyOptions extends ProofOptions {
  phase?: Phase;
  /** Also run what belongs to unfinished work. It is reported, never ticked. */
  all?: boolean;
  /** Leaves out the boxes for which this is false. */
  includes?(box: Task): boolean;
  /** A task for which this is false keeps its standing as long as its check passes. */
  regrades?(task: Task): boolean;
  /** A run on the project as it is now, which is not repeated. */
  known?: CheckResult;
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
  standing: Grade['outcome'];
  why: string;
}

export interface Verification {
  results: (CheckResult & { ids: string[] })[];
  standings: Regrading[];
  skipped: string[];
  /** Gates that are due but have no command: someone has to judge them. */
  manual: Task[];
}

export const isRefused = ({ standing }: Regrading): boolean =>
  standing === 'weakened' || standing === 'no tests';

const claimIn = (evidence: Evidence | undefined): Regrading['claimed'] =>
  evidence?.proof?.standing ?? (evidence?.run?.passed ? 'proven' : 'unproven');

/** Evidence from before there were grades stands, unless the history that it names is here to test it by. */
function standsUngraded(evidence: Evidence | undefined, lab: Lab | undefined): boolean {
  if (evidence?.proof || !evidence?.run?.passed) return false;
  const { commit } = evidence.run;
  return !lab || !commit || present(lab.store, [commit]).size === 0;
}

/** A done task, or a gate whose phase has no task left that it must wait for. */
export const isDue = (list: TaskList, box: Task): boolean =>
  box.done || (box.kind === 'gate' && !(box.phase ?? list).tasks.some(isOwed));

function groupedByCommand(boxes: Task[]): Map<string, Task[]> {
  const groups = new Map<string, Task[]>();
  for (const box of boxes)
    if (box.check) groups.set(box.check, [...(groups.get(box.check) ?? []), box]);
  return groups;
}

/** Runs the checks of done tasks and the gates of finished phases again, and grades each task anew. */
export function verify(work: Work, list: TaskList, options: VerifyOptions): Promise<Verification> {
  const { phase, all, includes, origin, skip, known } = options;
  const boxes = [...list.tasks, ...list.gates]
    .filter((box) => !phase || box.phase === phase)
    .filter((box) => (all || isDue(list, box)) && (includes?.(box) ?? true));
  const byCommand = groupedByCommand(boxes);
  const skipped = [...byCommand.keys()].filter((command) => skip.includes(command));
  for (const command of skipped) byCommand.delete(command);
  const standings: Regrading[] = [];

  async function judged(task: Task, result: CheckResult, lab: Lab | undefined): Promise<Update> {
    const evidence = evidenceOf(work, task);
    const from = origin ? origin(task) : { baseline: readBaseline(work, task) };
    const isSpared = options.regrades?.(task) === false;
    const keepsStanding = !from || isSpared || (!origin && standsUngraded(evidence, lab));
    const subject = { work, list, task, earlier: evidence?.proof, ...from };
    const isGraded = task.kind === 'task' && result.passed && !keepsStanding;
    const trial = isGraded ? openTrial(subject, options, lab) : undefined;
    const graded = trial && (await grade(trial, result));
    const proof = trial ? proofRecord(trial, graded) : evidence?.proof;
    if (graded) {
      const { outcome: standing, why } = graded;
      standings.push({ id: task.id, claimed: claimIn(evidence), standing, why });
    }
    // Without a trial, a task that lists no files is still held to those that it changed.
    const files =
      trial || task.files.length > 0 ? task.files : Object.keys(evidence?.run?.files ?? {});
    const run = runRecord(result, vouchedFor(work, { ...task, files }, trial));
    return {
      task,
      tick: task.kind === 'gate' ? result.passed : undefined,
      next: () => ({ state: result.passed ? 'done' : 'failed', failures: 0, run, proof }),
    };
  }

  return inLab(work.root, options, async (lab) => {
    const results: Verification['results'] = [];
    for (const [command, owners] of byCommand) {
      options.onStart(command, results.length + 1, byCommand.size);
      const result =
        known?.command === command ? known : await runCheck(command, work.root, options);
      const updates: Update[] = [];
      for (const box of owners.filter((owner) => isDue(list, owner)))
        updates.push(await judged(box, result, lab));
      if (!origin) record(work, updates);
      results.push({ ...result, ids: owners.map(({ id }) => id) });
    }
    const manual = boxes.filter(({ kind, check, done }) => kind === 'gate' && !check && !done);
    return { results, standings, skipped, manual };
  });
}
