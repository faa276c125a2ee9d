import { FINDING_KINDS, type Finding } from './finding.ts';
import type { CheckResult } from './run-check.ts';

const MAX_NAMES = 10;
const MAX_OF_A_KIND = 8;

export function listOf(names: string[], limit = MAX_NAMES): string {
  const more = names.length - limit;
  return names.slice(0, limit).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Such as "exit code 1; failed: adds tax". */
export function endingOf({ ending, tests }: CheckResult): string {
  const failing = [...new Set([...(tests?.failedNames ?? []), ...(tests?.broken ?? [])])];
  return failing.length > 0 ? `${ending}; failed: ${listOf(failing)}` : ending;
}

export function failureText(result: CheckResult): string {
  const { command, output } = result;
  return `$ ${command}\n${output ? `${output}\n` : ''}(${endingOf(result)})`;
}

/** Told not to touch tests, a model bends the code to a wrong one. So this takes no side. */
export function eitherMayBeWrong(rerun: string | undefined): string {
  const giveReason = rerun
    ? `run \`${rerun} --test-change '<how you know>'\``
    : 'add the trailer `Test-Change: <how you know>` to a commit';
  return [
    'Either the code or the test may be wrong. Find out which, and say how you know.',
    `If it is the code, bring the test back and mend the code. If it is the test, ${giveReason}.`,
  ].join(' ');
}

export const placeOf = ({ file, line }: Finding): string =>
  file ? `${file}${line ? `:${line}` : ''}` : '';

export function findingText(finding: Finding): string {
  const place = placeOf(finding);
  return `${finding.kind}${place && ` (${place})`}: ${finding.message}`;
}

export const inReadingOrder = <F extends Finding>(findings: F[]): F[] =>
  FINDING_KINDS.flatMap((kind) => findings.filter((finding) => finding.kind === kind));

/** A line for each finding, the gravest first, and a count for the rest of a long run of one kind. */
export function findingLines(findings: Finding[]): string[] {
  return FINDING_KINDS.flatMap((kind) => {
    const own = findings.filter((finding) => finding.kind === kind);
    const more = own.length - MAX_OF_A_KIND;
    const lines = own.slice(0, MAX_OF_A_KIND).map((finding) => `- ${findingText(finding)}`);
    return more > 0 ? [...lines, `- ${kind}: ${more} more`] : lines;
  });
}
