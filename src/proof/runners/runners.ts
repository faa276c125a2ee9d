import type { Env } from '../../io/env.ts';
import { bun } from './bun.ts';
import { cargo } from './cargo.ts';
import { go } from './go.ts';
import { jest } from './jest.ts';
import { mocha } from './mocha.ts';
import { node } from './node.ts';
import { pytest } from './pytest.ts';
import { type Output, sum, type TestReport } from './report.ts';
import { tape } from './tape.ts';
import { unittest } from './unittest.ts';
import { vitest } from './vitest.ts';

const RUNNERS = [node, vitest, jest, mocha, tape, bun, pytest, unittest, go, cargo];

/** The lines that `askingForNames` adds, which would crowd a failure out of the output. */
export const ROLL_CALL = /^(PASSED \S+::.*|=== (RUN|PAUSE|CONT) .*| *--- PASS: .*)\n/gm;

/** Has pytest and go name the tests that pass. */
export function askingForNames(env: Env, usesGo: boolean): Env {
  return {
    ...env,
    PYTEST_ADDOPTS: `-rpfE ${env.PYTEST_ADDOPTS ?? ''}`.trim(),
    ...(usesGo && { GOFLAGS: `${env.GOFLAGS ?? ''} -v`.trim() }),
  };
}

/** All runners that a command went through, added up. Undefined when it went through none. */
export function readReport(output: Output): TestReport | undefined {
  const reports = RUNNERS.flatMap((runner) => runner(output) ?? []);
  if (reports.length === 0) return undefined;
  const areNamed = reports.every(({ passedNames }) => passedNames);
  return {
    passed: sum(reports.map(({ passed }) => passed)),
    failed: sum(reports.map(({ failed }) => failed)),
    skipped: sum(reports.map(({ skipped }) => skipped)),
    ...(areNamed && { passedNames: reports.flatMap(({ passedNames = [] }) => passedNames) }),
    failedNames: reports.flatMap(({ failedNames }) => failedNames),
    broken: reports.flatMap(({ broken }) => broken),
  };
}
