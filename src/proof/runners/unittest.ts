import { captured, type Runner, sum } from './report.ts';

const NOT_LOADED = /unittest\.loader\.|^(setUp|tearDown)(Class|Module) /;

export const unittest: Runner = ({ text }) => {
  const ran = captured(text, /^Ran (\d+) tests? in [\d.]+s$/gm);
  if (ran.length === 0) return undefined;
  const endings = captured(text, /^(?:OK|FAILED|NO TESTS RAN) \((.*)\)$/gm).join(', ');
  const skipped = sum(captured(endings, /(?:skipped|expected failures)=(\d+)/g));
  // Each failing subtest repeats its test's heading.
  const failing = [
    ...new Set(captured(text, /^(?:FAIL|ERROR|UNEXPECTED SUCCESS): (\S+ \([\w.]+\))/gm)),
  ];
  return {
    passed: Math.max(0, sum(ran) - failing.length - skipped),
    failed: failing.length,
    skipped,
    failedNames: failing.filter((name) => !NOT_LOADED.test(name)),
    broken: failing.filter((name) => NOT_LOADED.test(name)),
  };
};
