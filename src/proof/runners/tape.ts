import type { Runner } from './report.ts';

const SUMMARY = /^1\.\.\d+\n# tests \d+\n# pass {2}\d+$/m;

/** A comment names a test, and the assertions below it are that test's. */
function outcomeOf(section: string) {
  const [name = ''] = section.split('\n', 1);
  const assertions = section.match(/^(?:not )?ok \d+.*/gm) ?? [];
  const made = assertions.filter((line) => !/ # (SKIP|TODO)\b/.test(line));
  if (made.some((line) => line.startsWith('not'))) return { name, outcome: 'failed' };
  if (made.length > 0) return { name, outcome: 'passed' };
  return assertions.length > 0 || name.startsWith('SKIP ') ? { name, outcome: 'skipped' } : [];
}

/** Its own summary counts assertions, and takes skipped ones for passed. */
export const tape: Runner = ({ text }) => {
  const runs = text.split(/^TAP version 13$/m).slice(1);
  const own = runs.flatMap((run) => (SUMMARY.test(run) ? run.slice(0, run.search(SUMMARY)) : []));
  if (own.length === 0) return undefined;
  const tests = own.flatMap((run) => run.split(/^# /m).slice(1).flatMap(outcomeOf));
  const named = (wanted: string) =>
    tests.filter(({ outcome }) => outcome === wanted).map(({ name }) => name);
  const [passedNames, failedNames] = [named('passed'), named('failed')];
  return {
    passed: passedNames.length,
    failed: failedNames.length,
    skipped: named('skipped').length,
    passedNames,
    failedNames,
    broken: [],
  };
};
