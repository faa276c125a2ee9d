import type { ProofSettings } from '../config/schema.ts';
import type { Change } from './change.ts';
import type { ProjectCopy } from './copy.ts';
import type { Finding } from './finding.ts';
import type { CheckResult } from './run-check.ts';
import type { CheckOptions } from './runners/options.ts';
import type { Grade, Rules, Standing } from './table.ts';

export interface ProofOptions extends CheckOptions {
  settings: ProofSettings;
  /** The project's configuration file, and the settings as they would be with another text in it. */
  configuration?: { file: string; settingsWith(text: string): Promise<ProofSettings> };
  /** Told of each run as it starts. */
  onRun?(line: string): void;
}

/** A run that someone saw in the project itself. The names are missing where no runner told them. */
export interface SeenRun {
  passed: boolean;
  passing?: string[];
  failing?: string[];
}

/** What proof is asked. */
export interface Question extends Rules {
  /** Where the check runs. */
  root: string;
  /** The head. Missing without git. */
  copy?: ProjectCopy;
  /** From the base to the head. */
  change: Change;
  check: string;
  /** The check that the change began with, if that was another. */
  oldCheck?: string;
  options: ProofOptions;

  /** Only asks whether a test fails or was weakened, and looks for no witness. */
  harmOnly?: boolean;
  /** A run of the check on the head, which spares one where the old tests are untouched. */
  known?: CheckResult;
  /** A witness must depend on one of these files, where others changed as well. */
  mustDependOn?(path: string): boolean;
  /** Only these tests count as witnesses. */
  mayWitness?(test: string): boolean;
  /** These stand in for runs in the copy where the check cannot pass there. */
  seen?: { onBase?: SeenRun; newTestsOnOldCode?(): SeenRun | undefined };
}

export interface Verdict {
  standing: Standing;
  cause: Grade['cause'] | 'doubt';
  /** One line. For `checked`, with what would raise it. */
  why: string;
  findings: Finding[];
  /** The tests that pass with the change and fail without it. */
  witnesses: string[];
  /** The tests that were bent or dropped, with or without a reason. */
  weakened: string[];
  /** What could not be tried or told, a sentence each. */
  limits: string[];
  /** The check's run on the head. */
  result: CheckResult;
}
