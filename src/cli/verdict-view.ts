import type { Verdict } from '../proof/question.ts';
import { eitherMayBeWrong, failureText, findingLines } from '../proof/wording.ts';
import type { Paint } from './command.ts';

const COLOURS = { proven: 'green', checked: 'yellow', weakened: 'red', failing: 'red' } as const;

export function verdictJson({ standing, why, findings, witnesses, limits, result }: Verdict) {
  // A large suite's passing tests would bury the rest.
  const tests = result.tests && { ...result.tests, passedNames: undefined };
  return { standing, why, findings, witnesses, limits, check: { ...result, tests } };
}

/** `rerun` is the call that takes a reason for a changed test. Without one, a trailer does. */
export function verdictLines(verdict: Verdict, rerun: string | undefined, paint: Paint): string[] {
  const { standing, cause, why, findings, limits, result } = verdict;
  return [
    ...(cause === 'fails' ? [failureText(result)] : []),
    `${paint(COLOURS[standing], standing)}: ${why}`,
    ...findingLines(findings),
    ...limits,
    ...(standing === 'weakened' ? [eitherMayBeWrong(rerun)] : []),
  ];
}
