import type { RunReport, TestResult } from './results.ts';

/** Which tests a run had. Names may repeat, as two files can each have a test of one name. */
export interface TestReport {
  passed: number;
  failed: number;
  /** Also those marked as to do, or as expected to fail. */
  skipped: number;
  failedNames: string[];
  /** Missing in some files that were stored by version 0.2.0. */
  passedNames?: string[];
  /** Files and packages whose tests could not even be loaded. */
  broken: string[];
}

export function countsOf({ tests, loadFailures }: RunReport): TestReport {
  const named = (wanted: TestResult['outcome']) =>
    tests.filter(({ outcome }) => outcome === wanted).map(({ titles }) => titles.join(' > '));
  const [passedNames, failedNames] = [named('passed'), named('failed')];
  return {
    passed: passedNames.length,
    failed: failedNames.length,
    skipped: named('skipped').length,
    passedNames,
    failedNames,
    broken: [...new Set(loadFailures.map(({ path }) => path || '.'))],
  };
}
