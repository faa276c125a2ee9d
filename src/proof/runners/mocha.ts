import { captured, type Runner, sum } from './report.ts';

const SUMMARY = /^ {2}(\d+) passing \(\w+\)$/gm;
/** In the list after the summary, a failure's suites come first, each on a line further right. */
const FAILURE = /^ {2}\d+\) ((?:.+\n {5,}(?=\S))*?.+):$/gm;
const NOT_A_TEST = /"(before|after) (all|each)" hook|^Uncaught error outside test suite/;

export const mocha: Runner = ({ text }) => {
  const passed = captured(text, SUMMARY);
  if (passed.length === 0) return undefined;
  const total = (word: string) => sum(captured(text, new RegExp(`^ {2}(\\d+) ${word}$`, 'gm')));
  const failing = captured(text.slice(text.search(SUMMARY)), FAILURE).map((path) =>
    path.replace(/\n +/g, ' > '),
  );
  return {
    passed: sum(passed),
    failed: total('failing'),
    skipped: total('pending'),
    failedNames: failing.filter((name) => !NOT_A_TEST.test(name)),
    broken: failing.filter((name) => NOT_A_TEST.test(name)),
  };
};
