import { assertAllowed } from '../io/limit.ts';
import type { CheckOptions } from './runners/options.ts';
import type { TestReport } from './runners/report.ts';
import type { RunReport } from './runners/results.ts';

export interface CheckResult {
  command: string;
  passed: boolean;
  exitCode: number | null;
  /** How it ended, such as "exit code 1". */
  ending: string;
  timedOut: boolean;
  seconds: number;
  /** The failing tests and their messages, or else stdout and stderr. Cut when long. */
  output: string;
  /** Missing when the command is no test runner that we know. */
  tests?: TestReport;
  /** Missing when `tests` is. Not enumerable: JSON leaves it out, and so does `{ ...result }`. */
  report?: RunReport;
}

/**
 * Every command of the project starts here. Only the CLI may call this: a hook never runs a command
 * from a plan. For a run in a copy, `original` is what the person would have approved.
 */
export async function runCheck(
  command: string,
  cwd: string,
  options: CheckOptions,
  original = { command, cwd },
): Promise<CheckResult> {
  assertAllowed({ kind: 'run', ...original });
  // Loaded on first use, since the permission hook carries this file and runs nothing.
  const { observe } = await import('./runners/observe.ts');
  const { report, ...result } = await observe(command, cwd, options);
  return Object.defineProperty(result, 'report', { value: report, writable: true });
}
