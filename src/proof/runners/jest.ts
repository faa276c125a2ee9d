import { captured, counted, type Runner } from './report.ts';

const NOT_A_TEST = /^(Console|Test suite failed to run|(Validation|Deprecation) Warning:?)$/;

export const jest: Runner = ({ text }) => {
  const summaries = captured(text, /^Tests: +(.*\d+ total)$/gm);
  if (summaries.length === 0 && !/^No tests found, exiting/m.test(text)) return undefined;
  const headings = new Set(captured(text, /^ {2}● (.+)$/gm));
  return {
    passed: counted(summaries, 'passed'),
    failed: counted(summaries, 'failed'),
    skipped: counted(summaries, 'skipped|todo'),
    failedNames: [...headings].filter((name) => !NOT_A_TEST.test(name)),
    broken: captured(text, /^ ?FAIL +(.+)\n\s+● Test suite failed to run/gm),
  };
};
