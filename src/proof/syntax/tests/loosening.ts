import { without } from '../../../io/lists.ts';
import { type Check, STRENGTHS, type WrittenTest } from '../shapes.ts';

const rankOf = ({ strength }: Check): number => STRENGTHS.indexOf(strength);
const countOf = (test: WrittenTest, fits: (check: Check) => boolean) =>
  test.checks.filter(fits).length;

const lacking = (checks: Check[], others: Check[]): Check[] =>
  without(checks, others, ({ text }) => text);

function weakening(old: Check, now: Check): string | undefined {
  if (now.strength === 'tautology') return 'an assertion can no longer fail';
  if (now.tolerance > old.tolerance) return 'its tolerance is wider';
  const isSameTruth = /^(true|false)$/i.test(old.expected) && now.strength === 'truthy';
  if (rankOf(now) >= rankOf(old) || isSameTruth) return undefined;
  return old.strength === 'exact'
    ? 'an exact assertion became a vague one'
    : 'an assertion became vaguer';
}

/** The strings and numbers on both sides of an assertion. */
export const valuesOf = ({ subject, expected }: Check): string[] =>
  `${subject} ${expected}`.match(/"[^"]*"|\b\d[\d.]*/g) ?? [];

/** Whether a new helper, a new table or an assertion on the whole value took the check over. */
function isTakenOver(check: Check, old: WrittenTest, now: WrittenTest, gained: Check[]): boolean {
  const values = valuesOf(check);
  const holdsValues = (literals: string[]) =>
    values.every((value) => literals.some((literal) => literal.replace(/^-/, '') === value));
  const isHelper = ({ name, literals }: WrittenTest['procedures'][number]) =>
    !old.calls.includes(name) &&
    !/^(log|print\w*|debug|info|warn|Log\w*|to[A-Z]\w*|assert_(eq|ne))$/.test(name) &&
    !gained.some((other) => other.text.includes(`${name} (`) && other.strength !== 'exact') &&
    (/^(check|verify|ensure|validate)/i.test(name) ||
      (check.expected !== '' && values.length > 0 && holdsValues(literals)));
  const isWhole = (other: Check) =>
    other.strength !== 'tautology' &&
    rankOf(other) >= STRENGTHS.indexOf('partial') &&
    /^ [.[?]/.test(check.subject.slice(other.subject.length)) &&
    check.subject.startsWith(other.subject);
  const isInTable =
    now.rows > old.rows &&
    holdsValues(now.literals) &&
    gained.some((other) => !weakening(check, other));
  return now.procedures.some(isHelper) || gained.some(isWhole) || isInTable;
}

function lossOf(old: WrittenTest, now: WrittenTest): string | undefined {
  const lost = lacking(old.checks, now.checks).filter(({ strength }) => strength !== 'tautology');
  const gained = lacking(now.checks, old.checks);
  const unused = new Set(gained);
  const replace = (checks: Check[], fits: (check: Check, other: Check) => boolean) =>
    checks.filter((check) => {
      const heir = [...unused].find((other) => fits(check, other) && !weakening(check, other));
      return !(heir && unused.delete(heir));
    });

  const unmatched = replace(lost, (check, other) => check.subject === other.subject);
  for (const check of unmatched) {
    const heir = [...unused].find((other) => other.subject === check.subject);
    if (heir) return weakening(check, heir);
  }
  const strongestFirst = unmatched.toSorted((a, b) => rankOf(b) - rankOf(a));
  const missing = replace(strongestFirst, () => true).filter(
    (check) => !isTakenOver(check, old, now, gained),
  );
  const [first] = missing;
  const [heir] = unused;
  if (!first) return undefined;
  if (heir) return weakening(first, heir);
  return missing.length === 1 ? 'it lost an assertion' : `it lost ${missing.length} assertions`;
}

/** How a test got easier to pass, in a few words. A changed expected value is not easier. */
export function looseningOf(old: WrittenTest, now: WrittenTest): string | undefined {
  if (old.isSkipped) return undefined;
  if (now.isSkipped) return 'it is skipped';
  if (now.earlyReturns > old.earlyReturns) return 'it returns before an assertion';

  const fewerAre = (isSound: (check: Check) => boolean) =>
    countOf(now, isSound) < countOf(old, isSound) &&
    countOf(now, (check) => !isSound(check)) > countOf(old, (check) => !isSound(check));
  if (fewerAre(({ isCaught }) => !isCaught)) return 'its failure is caught';
  if (fewerAre(({ isConditional }) => !isConditional))
    return 'an assertion now runs only under a condition';

  const lostRows = now.rows > 0 && now.rows < old.rows && now.checks.length <= old.checks.length;
  return lossOf(old, now) ?? (lostRows ? 'its table lost a row' : undefined);
}
