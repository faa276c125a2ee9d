import type { Graded } from '../delivery/actions.ts';
import { count } from '../io/text.ts';
import type { Finding } from '../proof/finding.ts';
import type { Verdict } from '../proof/question.ts';
import { endingOf, failureText, findingLines, listOf } from '../proof/wording.ts';
import { noLongerHolds, type Regrading, type Verification } from '../work/evidence/verify.ts';
import type { Paint } from './command.ts';

export const isOverclaimed = ({ claimed, standing }: Regrading): boolean =>
  claimed === 'proven' && standing !== 'proven';

/** The tests that were weakened with no reason. */
export const weakenedIn = (verdicts: Verdict[]): string[] => [
  ...new Set(
    verdicts.flatMap(({ standing, weakened }) => (standing === 'weakened' ? weakened : [])),
  ),
];

function standingLine(regrading: Regrading): string {
  const { id, standing, why } = regrading;
  if (noLongerHolds(regrading)) return `${id} does not hold: ${why}`;
  if (isOverclaimed(regrading)) return `${id} was recorded as proven, but is only checked: ${why}`;
  return standing === 'proven' ? `${id} is proven.` : `${id} is checked: ${why}`;
}

/** What gates and whole commands found, less what a task has already said. */
function furtherFindings({ runs, standings }: Verification): Finding[] {
  const keyOf = ({ kind, file, test }: Finding) => `${kind} ${file} ${test}`;
  const said = new Set(standings.flatMap(({ findings }) => findings.map(keyOf)));
  const all = runs.flatMap(({ verdict }) => verdict?.findings ?? []);
  return all.filter((finding) => !said.has(keyOf(finding)) && said.add(keyOf(finding)));
}

export function verificationLines(verification: Verification, paint: Paint): string[] {
  const { runs, standings, skipped, manual } = verification;
  const failures = runs.filter(({ passes }) => !passes);
  const weakened = weakenedIn(runs.flatMap(({ verdict }) => verdict ?? []));
  const passed = runs.filter(({ result }) => result.passed).length;
  return [
    ...failures.map(
      ({ ids, result }) => `${paint('red', `Failed: ${ids.join(', ')}`)}\n${failureText(result)}`,
    ),
    ...standings.flatMap((each) => [standingLine(each), ...findingLines(each.findings)]),
    ...(weakened.length > 0 ? [paint('red', `Tests were weakened: ${listOf(weakened)}.`)] : []),
    ...findingLines(furtherFindings(verification)),
    ...skipped.map((check) => `Skipped: ${check}`),
    ...manual.map(
      ({ id, text }) => `No command: ${text}. Once it holds, run \`workflow task done ${id}\`.`,
    ),
    runs.length > 0
      ? `${passed} of ${count(runs.length, 'command')} passed.`
      : 'Nothing was run: no finished task or phase has a check.',
  ];
}

/** With `holdsToClaims`, a task that was recorded as proven and is not counts as refused. */
export function gradedIn(
  verification: Verification,
  root: string,
  holdsToClaims: boolean,
): Graded[] {
  const { runs, standings, skipped } = verification;
  const weakened = weakenedIn(runs.flatMap(({ verdict }) => verdict ?? []));
  const findings = furtherFindings(verification);
  const other = (title: string, standing: string, why: string) => ({ title, standing, why });
  const plain = [
    ...runs
      .filter(({ passes }) => !passes)
      .map(({ ids, result }) => other(ids.join(', '), 'failing', endingOf(result))),
    ...skipped.map((check) => other(check, 'skipped', 'it was left out with --skip.')),
  ];
  const whole =
    weakened.length > 0
      ? other('all changes', 'weakened', `tests were weakened: ${listOf(weakened)}.`)
      : other('all changes', 'checked', 'no test was weakened without a reason.');
  return [
    ...plain.map((each) => ({ ...each, root, findings: [] })),
    ...(weakened.length + findings.length > 0 ? [{ ...whole, root, findings }] : []),
    ...standings.map((each) => ({
      ...each,
      title: each.id,
      root,
      standing: holdsToClaims && isOverclaimed(each) ? 'not proven as recorded' : each.standing,
    })),
  ];
}
