import { captured, counted, ifComplete, type Runner } from './report.ts';

const named = (text: string, outcome: string): string[] =>
  captured(text, new RegExp(String.raw`^\(${outcome}\) (.+?)(?: \[[\d.]+m?s\])?$`, 'gm'));

export const bun: Runner = ({ text }) => {
  if (!/^bun test v\d/m.test(text)) return undefined;
  const summaries = captured(text, /^ *(\d+ (?:pass|fail|skip|todo))$/gm);
  const passed = counted(summaries, 'pass');
  return {
    passed,
    failed: counted(summaries, 'fail'),
    skipped: counted(summaries, 'skip|todo'),
    passedNames: ifComplete(named(text, 'pass'), passed),
    failedNames: [...new Set(named(text, 'fail'))],
    broken: captured(text, /^(.+):\n+# Unhandled error between tests/gm),
  };
};
