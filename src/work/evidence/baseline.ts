import { join } from 'node:path';
import { writeAtomic } from '../../io/files.ts';
import type { Shaped } from '../../io/shape.ts';
import { readStored, unlessNewer, VERSION_1 } from '../../io/stored.ts';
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
const INPUTS = {
  check: 'string',
  /** A digest of what had changed in the task's tests since the start. */
  judge: 'string',
  /** Of installed packages and ignored settings. */
  environment: 'string',
} as const;

export type Inputs = Shaped<typeof INPUTS>;

/** 0.2.0 kept names under `tests`, spelt another way. Compared with ours, each would seem dropped. */
const SEEN_RUN = { passed: 'boolean', 'passing?': 'string[]', 'failing?': 'string[]' } as const;

/** Where a task began. It names objects of this clone, so it is kept out of the evidence. */
export const BASELINE = {
  version: VERSION_1,
  at: 'string',
  /** False when it was worked out afterwards, for a task that nobody started. */
  started: 'boolean',
  'check?': 'string',
  'commit?': 'string',
  'tree?': 'string',
  /** In place of a tree, without git. */
  'survey?': { '[string]': 'string' },
  /** The run at the start. */
  'first?': SEEN_RUN,
  /** Runs that failed in the real tree before any of the work was there. */
  failures: [{ ...SEEN_RUN, ...INPUTS }, '[]'],
} as const;

export type Baseline = Shaped<typeof BASELINE>;

const MAX_FAILURES = 5;

export const baselinesFolder = (work: Work): string =>
  join(stateFolder(work.root), 'tasks', fingerprint(shownPath(work)));

const fileOf = (work: Work, task: Task): string => join(baselinesFolder(work), `${task.key}.json`);

/** With no evidence, it is left from other work that once had this name. */
export function readBaseline(work: Work, task: Task): Baseline | undefined {
  return evidenceOf(work, task) && unlessNewer(readStored(fileOf(work, task), BASELINE)).value;
}

export function saveBaseline(work: Work, task: Task, baseline: Baseline): void {
  const failures = baseline.failures.slice(-MAX_FAILURES);
  writeAtomic(fileOf(work, task), JSON.stringify({ ...baseline, failures }));
}
