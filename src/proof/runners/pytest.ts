import { captured, counted, ifComplete, type Runner } from './report.ts';

const SUMMARY =
  /^(?:=+ )?(no tests ran|\d+ (?:passed|failed|skipped|deselected|xfailed|xpassed|errors?|warnings?)\b.*) in [\d.]+s\b/gm;

export const pytest: Runner = ({ text }) => {
  const summaries = captured(text, SUMMARY);
  const passing = captured(text, /^PASSED (.+::.+)$/gm);
  const failing = captured(text, /^(?:FAILED|ERROR) (\S+\.py\b.*?)(?: - .*)?$/gm);
  // With -qq there is no last line, but the short summary is still printed.
  if (summaries.length === 0 && !/^=+ short test summary info =+$/m.test(text)) return undefined;
  const passed = counted(summaries, 'passed') || passing.length;
  return {
    passed,
    failed: counted(summaries, 'failed|errors?') || failing.length,
    skipped: counted(summaries, 'skipped|xfailed|xpassed'),
    passedNames: ifComplete(passing, passed),
    failedNames: failing.filter((name) => name.includes('::')),
    broken: failing.filter((name) => !name.includes('::')),
  };
};
