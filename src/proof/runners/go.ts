import { captured, type Runner } from './report.ts';

export const go: Runner = ({ text }) => {
  if (!/^(ok {2}|FAIL|\? {3})\t\S+[\t ]/m.test(text)) return undefined;
  const named = (outcome: string) =>
    captured(text, new RegExp(String.raw`^ *--- (?:${outcome}): (\S+) \(`, 'gm'));
  const all = named('PASS|FAIL|SKIP');
  const parents = new Set(all.flatMap((name) => /^(.+)\//.exec(name)?.[1] ?? []));
  const tests = (outcome: string) => named(outcome).filter((name) => !parents.has(name));
  const isVerbose = /^=== RUN /m.test(text);
  // Without -v, a package that passed is all that is told.
  const packages = captured(text, /^ok {2}\t(\S+)\t(?!.*\[no tests to run\])/gm);
  return {
    passed: isVerbose ? tests('PASS').length : packages.length,
    failed: tests('FAIL').length,
    skipped: tests('SKIP').length,
    passedNames: isVerbose ? tests('PASS') : undefined,
    failedNames: tests('FAIL'),
    broken: captured(text, /^FAIL\t(\S+) \[(?:build|setup) failed\]/gm),
  };
};
