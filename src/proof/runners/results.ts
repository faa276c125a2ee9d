/** One test of one run. Parameterised tests and subtests have a result each; suites have none. */
export interface TestResult {
  /** From the folder that the command ran in, with forward slashes. Missing where no runner tells. */
  file?: string;
  /** Its suites, class, module or parent test, then its own title. The same in every run and copy. */
  titles: string[];
  line?: number;
  /** `skipped` includes tests marked as to do, or as expected to fail. */
  outcome: 'passed' | 'failed' | 'skipped';
  failure?: { kind: 'assertion' | 'error' | 'timeout'; message: string };
}

/** Tests that never ran, because they could not be loaded or compiled, or their set-up failed. */
export interface LoadFailure {
  /** A file, or the folder of a package. Empty when it may be any of them. */
  path: string;
  message: string;
}

/** What the test runners of one command reported. */
export interface RunReport {
  /** `console` when it was read from text that is meant for people, and may be incomplete. */
  source: 'report' | 'console';
  tests: TestResult[];
  loadFailures: LoadFailure[];
}
