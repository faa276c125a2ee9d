import { withDyldRestored } from '../../io/dyld.ts';
import { realPath } from '../../io/files.ts';
import { excerptOf, failuresOf } from '../excerpt.ts';
import { steadyEnvironment } from './environment.ts';
import { type Ending, execute } from './execute.ts';
import { readConsole } from './formats/printed.ts';
import { instrument } from './instrument.ts';
import type { CheckOptions } from './options.ts';
import { reportFrom } from './records.ts';
import { countsOf } from './report.ts';
import { watchReportFiles } from './report-files.ts';

function describe({ stoppedBy, cause, exitCode }: Ending, timeoutSeconds: number): string {
  if (stoppedBy === 'limit') return `stopped at the limit of ${timeoutSeconds} s`;
  if (stoppedBy === 'watch') return 'stopped, as it is in watch mode and would never end';
  return cause ?? `exit code ${exitCode}`;
}

/** Runs a command with our reporters in place, and gathers what its test runners said. */
export async function observe(command: string, cwd: string, options: CheckOptions) {
  const root = realPath(cwd);
  const readReportFiles = watchReportFiles(root, options.reports ?? []);
  const run = instrument(
    withDyldRestored(command, options.env),
    root,
    steadyEnvironment(options.env),
    options.only,
  );
  try {
    const ended = await execute(run.command, cwd, { ...options, env: run.env });
    const recorded = run.records();
    const report =
      reportFrom([...recorded, ...readReportFiles(recorded.flat())], root, 'report') ??
      reportFrom(readConsole(ended.transcript.resultLines()), root, 'console');
    const passed = ended.exitCode === 0;
    const text = ended.transcript.text().replaceAll(`${root}/`, '');
    return {
      command,
      passed,
      exitCode: ended.exitCode,
      ending: describe(ended, options.timeoutSeconds),
      timedOut: ended.stoppedBy === 'limit',
      seconds: ended.seconds,
      output: (!passed && report && failuresOf(report, text)) || excerptOf(text, !passed),
      tests: report && countsOf(report),
      report,
    };
  } finally {
    run.remove();
  }
}
