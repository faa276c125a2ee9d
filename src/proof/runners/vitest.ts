import { captured, counted, type Runner } from './report.ts';

export const vitest: Runner = ({ text }) => {
  const summaries = captured(text, /^ +Tests {2}(no tests|\d+ .*\(\d+\))$/gm);
  if (summaries.length === 0 && !/^No test files found/m.test(text)) return undefined;
  return {
    passed: counted(summaries, 'passed'),
    failed: counted(summaries, 'failed'),
    skipped: counted(summaries, 'skipped|todo|expected fail'),
    failedNames: [...new Set(captured(text, /^ FAIL {2}(.+ > .+)$/gm))],
    broken: captured(text, /^ FAIL {2}(.+) \[ .+ \]$/gm),
  };
};
