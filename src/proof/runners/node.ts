import { captured, type Runner, sum } from './report.ts';

const TAP = /^( *)(ok|not ok) \d+ - (.*?)(?: # (SKIP|TODO)\b.*)?$/;
const SPEC = /^( *)([✔✖﹣⚠]) (.*?)(?: \([\d.]+ms\))?(?: # (.*))?$/;
const FILE = /^\S.*\.[cm]?[jt]sx?$/;

/** The tests, without the suites around them. A suite's result follows its tests', further left. */
function resultsIn(text: string) {
  const results: { name: string; passed: boolean }[] = [];
  let lastIndent = 0;
  const withoutRecap = text.replace(/^✖ failing tests:$[\s\S]*?(?=^ℹ tests |(?![\s\S]))/gm, '');
  for (const line of withoutRecap.split('\n')) {
    const [, indent = '', mark, name = '', note] = TAP.exec(line) ?? SPEC.exec(line) ?? [];
    if (!mark) continue;
    const isSuite = indent.length < lastIndent;
    lastIndent = indent.length;
    if (!isSuite && !note && mark !== '﹣') results.push({ name, passed: /^(ok|✔)$/.test(mark) });
  }
  return results;
}

/** Node's own runner, with the TAP or the spec reporter. */
export const node: Runner = ({ command, text, readFile }) => {
  if (!/^[#ℹ] tests \d+\n[\s\S]*^[#ℹ] duration_ms /m.test(text)) return undefined;
  const total = (words: string) =>
    sum(captured(text, new RegExp(`^[#ℹ] (?:${words}) (\\d+)$`, 'gm')));
  const results = resultsIn(text);
  const passing = results.filter(({ passed }) => passed).map(({ name }) => name);
  const failing = results.filter(({ passed }) => !passed).map(({ name }) => name);
  // A file in which no test ran counts as one that passed. A plain script of assertions is one.
  const isEmptyFile = (name: string) =>
    FILE.test(name) &&
    (/--test-(name|skip)-pattern/.test(command) || /node:test|^\s*$/.test(readFile(name) ?? 'x'));
  const passedNames = passing.filter((name) => !isEmptyFile(name));
  return {
    passed: total('pass') - (passing.length - passedNames.length),
    failed: total('fail|cancelled'),
    skipped: total('skipped|todo'),
    passedNames,
    failedNames: failing.filter((name) => !FILE.test(name)),
    broken: failing.filter((name) => FILE.test(name)),
  };
};
