import type { RunRecord } from '../records.ts';
import type { GoPackage } from './go-packages.ts';
import { withLine } from './wrapper.ts';

export interface GoEvent {
  Action: string;
  Package?: string;
  Test?: string;
  Output?: string;
}

const OUTCOMES: Record<string, RunRecord['outcome']> = {
  pass: 'passed',
  fail: 'failed',
  skip: 'skipped',
};
/** Before Go 1.20, a result is missed when the test's last line has no newline. */
const RESULT = /--- (PASS|FAIL|SKIP): (\S+) \([\d.]+s\)$/;
const CRASH = /^(panic: |fatal error: )/m;

/** What `go test -json` has told of one package. */
export class PackageRun {
  tests = new Map<string, { outcome?: RunRecord['outcome']; output?: string }>();
  output = '';
  hasCrashed = false;

  add({ Action, Test, Output = '' }: GoEvent): void {
    const line = Output.trimEnd();
    const [, word = '', name = ''] = RESULT.exec(line) ?? [];
    const finished = this.tests.get(name);
    if (finished) this.#finish(finished, word.toLowerCase());
    this.hasCrashed ||= CRASH.test(line);

    if (Test && !this.tests.has(Test)) this.tests.set(Test, {});
    const test = this.tests.get(Test ?? '');
    if (test && Action in OUTCOMES) this.#finish(test, Action);
    if (!line || /^\s*(=== [A-Z]+|--- [A-Z]+:) /.test(line)) return;
    if (test) test.output = withLine(test.output, line);
    else this.output = withLine(this.output, line);
  }

  /** With `-count`, one failure among the runs is a failure. */
  #finish(test: { outcome?: RunRecord['outcome'] }, action: string): void {
    if (test.outcome !== 'failed') test.outcome = OUTCOMES[action];
  }

  records({ folder, tests }: GoPackage, hasFailed: boolean, buildErrors: string): RunRecord[] {
    const records = [...this.tests].flatMap(([name, { outcome, output = '' }]): RunRecord[] => {
      // A benchmark has no result, and neither has a test that the process ended in.
      if (!outcome && !hasFailed) return [];
      const titles = name.split('/');
      // A subtest's panic is printed under its parent.
      const above = this.tests.get(titles[0] ?? '')?.output ?? '';
      const message = outcome ? output || above : output + this.output;
      const crashed = !outcome || CRASH.test(message);
      const kind = crashed ? 'error' : 'assertion';
      return [
        {
          ...tests.get(titles[0] ?? ''),
          titles,
          outcome: outcome ?? 'failed',
          kind: /^panic: test timed out/m.test(message) ? 'timeout' : kind,
          message: outcome === 'passed' ? undefined : message,
          mayBeParent: true,
        },
      ];
    });
    const isExplained = !hasFailed || records.some(({ outcome }) => outcome === 'failed');
    return isExplained
      ? records
      : [...records, { path: folder, message: buildErrors + this.output }];
  }
}
