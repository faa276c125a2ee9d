import { join } from 'node:path';
import { readText, writeAtomic } from '../../io/files.ts';
import { isObject, parseOrUndefined } from '../../io/json.ts';
import { fingerprint } from '../../io/text.ts';
import type { SeenRun } from '../../proof/question.ts';
import type { CheckResult } from '../../proof/run-check.ts';
import { shownPath } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { stateFolder } from '../catalog/roots.ts';
import type { Task } from '../documents/task-list.ts';
import { evidenceOf } from './read.ts';

export const seenRunOf = ({ passed, tests }: CheckResult): SeenRun => ({
  passed,
  passing: tests?.passedNames,
  failing: tests?.failedNames,
});

/** What a run in the real tree depended on. */
export interface Inputs {
  check: string;
  /** Digests of what had changed since the start: the task's tests, and all that is not its own. */
  judge: string;
  surroundings: string;
  /** Of installed packages and ignored settings. */
  environment: string;
}

/** Where a task began. It names objects of this clone, so it is kept out of the evidence. */
export interface Baseline {
  version: 1;
  at: string;
  /** False when it was worked out afterwards, for a task that nobody started. */
  started: boolean;
  check?: string;
  commit?: string;
  tree?: string;
  /** In place of a tree, without git. */
  survey?: Record<string, string>;
  /** The run at the start. */
  first?: SeenRun;
  /** Runs that failed in the real tree before any of the work was there. */
  failures: (SeenRun & Inputs)[];
}

const MAX_FAILURES = 5;

const fileOf = (work: Work, task: Task): string =>
  join(stateFolder(work.root), 'tasks', fingerprint(shownPath(work)), `${task.key}.json`);

/** With no evidence, it is left from other work that once had this name. */
export function readBaseline(work: Work, task: Task): Baseline | undefined {
  const value = evidenceOf(work, task) && parseOrUndefined(readText(fileOf(work, task)));
  const isSound = isObject(value) && value.version === 1 && Array.isArray(value.failures);
  return isSound ? (value as unknown as Baseline) : undefined;
}

export function saveBaseline(work: Work, task: Task, baseline: Baseline): void {
  const failures = baseline.failures.slice(-MAX_FAILURES);
  writeAtomic(fileOf(work, task), JSON.stringify({ ...baseline, failures }));
}
