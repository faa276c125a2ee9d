import type { Config } from '../../config/schema.ts';
import type { Host } from '../../io/host.ts';
import type { ProofOptions } from '../../proof/question.ts';
import type { CheckResult } from '../../proof/run-check.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Run, StepName } from './run.ts';

/** What each part of the driver works with during one call. */
export interface Drive {
  host: Host;
  config: Config;
  work: Work;
  /** Changed in place, and saved when the call ends. */
  run: Run;
  proof: ProofOptions;
  /** A check that has just passed on the project as it is, and need not run again. */
  justPassed?: CheckResult;
  /** Why a repair had to change a test. */
  testChange?: string;
  /** What code has done on the way, a line each. */
  notes: string[];
  progress(line: string): void;
}

/** The one thing to do now. */
export interface Step {
  step: StepName;
  lines: string[];
  /** The IDs that it is about. */
  tasks?: string[];
}

export const stepOf = (step: StepName, ...lines: (string | false | undefined)[]): Step => ({
  step,
  lines: lines.filter((line) => typeof line === 'string'),
});
