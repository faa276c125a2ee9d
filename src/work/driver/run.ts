import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { callerMemory } from '../../io/caller.ts';
import { writeAtomic } from '../../io/files.ts';
import type { Shaped } from '../../io/shape.ts';
import { readStored, type Stored, unlessNewer, VERSION_1 } from '../../io/stored.ts';
import { fingerprint } from '../../io/text.ts';
import { shownPath } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { stateFolder } from '../catalog/worktree.ts';
import type { Task } from '../documents/task-list.ts';
import { evidenceOf } from '../evidence/read.ts';
import { FINDING } from '../evidence/schema.ts';
import type { Flags } from './flags.ts';

const STEPS = [
  'plan',
  'preview',
  'task',
  'batch',
  'repair',
  'question',
  'review',
  'report',
] as const;

export type StepName = (typeof STEPS)[number];

/** What the driver remembers of one worktree. Where tasks stand is in their evidence, not here. */
export const RUN = {
  version: VERSION_1,
  /** The task list, from the project's top. */
  work: 'string',
  began: 'string',
  flags: { '[string]': 'string' },
  /** It took the place of a damaged one, and nobody has said since whether to commit. */
  'hasLostFlags?': 'boolean',
  /** Gates and detected commands that were waived. */
  skipped: 'string[]',
  /** All that was left out when the gates last ran, by these or by a flag. */
  'waived?': 'string[]',
  /** What the gates found, beyond the tasks' own findings. */
  'findings?': [FINDING, '[]'],
  /** Tests that repairs changed for a reason. */
  'excuses?': [{ reason: 'string', tests: 'string[]' }, '[]'],
  /** Those reasons, until a commit carries them as trailers. */
  'uncommittedReasons?': 'string[]',
  /** The last step given. A run is over with its report. */
  'step?': ['===', ...STEPS],
  /** Stamps of the tasks whose phase has passed its gates, and of those that are committed. */
  closed: 'string[]',
  committed: 'string[]',
  /** A phase has passed its gates, and its commit is still to be made. */
  'isCommitDue?': 'boolean',
  /** The commit that is being made, so that a call after a kill can tell whether it was. */
  'committing?': { parent: 'string', title: 'string' },
  /** Whether this run has closed anything, and so has something to review and record. */
  'hasResults?': 'boolean',
  /** Failed attempts to close the phase at hand, and the project's tree at the first. */
  repairs: 'number',
  'beforeRepairs?': 'string',
  /** What repairs changed, by path from the top of the repository. It joins the next commit. */
  repaired: 'string[]',
  /** The latest result of each gate, check and detected command that the driver ran. */
  results: { '[string]': { passed: 'boolean', output: 'string' } },
  commits: 'string[]',
  /** The conversation that was asked for the review. */
  'reviewedIn?': 'string',
  'isLogged?': 'boolean',
  /** By task key: where it is being done, and the tree that it began from. */
  worktrees: { '[string]': { folder: 'string', tree: 'string' } },
} as const;

export type Run = Omit<Shaped<typeof RUN>, 'flags'> & { flags: Flags };

export const runFile = (work: Work): string =>
  join(stateFolder(work.root), 'runs', `${fingerprint(shownPath(work))}.json`);

/** Tells apart a task that was reopened and done again. */
export const stampOf = (work: Work, task: Task): string =>
  `${task.key} ${evidenceOf(work, task)?.proof?.at ?? ''}`;

/** The file of the run that a conversation has under way, so that it can tell when that is deleted. */
const UNDER_WAY = 'run-file';

/** The work's latest run, or what is wrong with its file. */
export function storedRun(work: Work): Stored<Run> {
  const file = runFile(work);
  const stored = readStored(file, RUN);
  const wasDeleted = !stored.value && !stored.problem && callerMemory()?.last(UNDER_WAY) === file;
  return wasDeleted ? { problem: `${file} is damaged (it was deleted during the run).` } : stored;
}

/** A damaged one reads as none, since evidence and git say where to go on. */
export const readRun = (work: Work): Run | undefined => unlessNewer(storedRun(work)).value;

export function runInProgress(work: Work): Run | undefined {
  const run = readRun(work);
  return run?.step === 'report' ? undefined : run;
}

export function saveRun(work: Work, run: Run): void {
  writeAtomic(runFile(work), `${JSON.stringify(run, null, 2)}\n`);
  if (run.step === 'report') callerMemory()?.forget(UNDER_WAY);
  else callerMemory()?.set(UNDER_WAY, runFile(work));
}

export function removeRun(work: Work): void {
  rmSync(runFile(work), { force: true });
  if (callerMemory()?.last(UNDER_WAY) === runFile(work)) callerMemory()?.forget(UNDER_WAY);
}
