import { join } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { readText, writeAtomic } from '../../io/files.ts';
import { isObject, parseOrUndefined } from '../../io/json.ts';
import { fingerprint } from '../../io/text.ts';
import type { Finding } from '../../proof/finding.ts';
import { shownPath } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { stateFolder } from '../catalog/worktree.ts';
import type { Task } from '../documents/task-list.ts';
import { evidenceOf } from '../evidence/read.ts';
import type { Flags } from './flags.ts';

export type StepName =
  'plan' | 'preview' | 'task' | 'batch' | 'repair' | 'question' | 'review' | 'report';

/** What the driver remembers of one worktree. Where tasks stand is in their evidence, not here. */
export interface Run {
  version: 1;
  /** The task list, from the project's top. */
  work: string;
  began: string;
  flags: Flags;
  /** Gates and detected commands that were waived. */
  skipped: string[];
  /** All that was left out when the gates last ran, by these or by a flag. */
  waived?: string[];
  /** What the gates found, beyond the tasks' own findings. */
  findings?: Finding[];
  /** Tests that repairs changed for a reason. */
  excuses?: { reason: string; tests: string[] }[];
  /** Those reasons, until a commit carries them as trailers. */
  uncommittedReasons?: string[];
  /** The last step given. A run is over with its report. */
  step?: StepName;
  /** Stamps of the tasks whose phase has passed its gates, and of those that are committed. */
  closed: string[];
  committed: string[];
  /** Whether this run has closed anything, and so has something to review and record. */
  hasResults?: boolean;
  /** Failed attempts to close the phase at hand, and the project's tree at the first. */
  repairs: number;
  beforeRepairs?: string;
  /** What repairs changed, by path from the top of the repository. It joins the next commit. */
  repaired: string[];
  /** The latest result of each gate, check and detected command that the driver ran. */
  results: Record<string, { passed: boolean; output: string }>;
  commits: string[];
  /** The conversation that was asked for the review. */
  reviewedIn?: string;
  isLogged?: boolean;
  /** By task key: where it is being done, and the tree that it began from. */
  worktrees: Record<string, { folder: string; tree: string }>;
}

const LISTS = ['skipped', 'closed', 'committed', 'repaired', 'commits'];
const TABLES = ['flags', 'results', 'worktrees'];

export const runFile = (work: Work): string =>
  join(stateFolder(work.root), 'runs', `${fingerprint(shownPath(work))}.json`);

/** Tells apart a task that was reopened and done again. */
export const stampOf = (work: Work, task: Task): string =>
  `${task.key} ${evidenceOf(work, task)?.proof?.at ?? ''}`;

/** The work's latest run. A damaged one reads as none, since evidence and git say where to go on. */
export function readRun(work: Work): Run | undefined {
  const value = parseOrUndefined(readText(runFile(work)));
  if (!isObject(value)) return undefined;
  if (Number(value.version) > 1)
    throw new Refusal(`${runFile(work)} was written by a later release. Update the plugin.`);
  const isSound =
    LISTS.every((name) => Array.isArray(value[name])) &&
    TABLES.every((name) => isObject(value[name]));
  return isSound ? (value as unknown as Run) : undefined;
}

export function runInProgress(work: Work): Run | undefined {
  const run = readRun(work);
  return run?.step === 'report' ? undefined : run;
}

export const saveRun = (work: Work, run: Run): void =>
  writeAtomic(runFile(work), `${JSON.stringify(run, null, 2)}\n`);
