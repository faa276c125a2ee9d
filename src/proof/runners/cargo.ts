import { captured, counted, ifComplete, type Runner } from './report.ts';

/** A documentation test is named by its line, which moves. */
const steady = (name: string): string => name.replace(/ \(line \d+\)| - should panic$/g, '');

export const cargo: Runner = ({ text }) => {
  const summaries = captured(text, /^test result: (.+)$/gm);
  if (summaries.length === 0) return undefined;
  const passed = counted(summaries, 'passed');
  const failures = captured(text, /^failures:\n((?: {4}.+\n)+)/gm);
  return {
    passed,
    failed: counted(summaries, 'failed'),
    skipped: counted(summaries, 'ignored'),
    passedNames: ifComplete(captured(text, /^test (.+) \.\.\. ok$/gm).map(steady), passed),
    failedNames: failures.flatMap((list) => list.split('\n')).map((name) => steady(name.trim())),
    broken: [],
  };
};
