import { count, identifiersIn } from '../io/text.ts';
import { isCodePart, pathsOf } from './change.ts';
import type { Finding } from './finding.ts';
import { copyWorks, type Doubt, type Inquiry, type OpenRow } from './gather/inquiry.ts';
import { isProse } from './roles/conventions.ts';
import { type Grade, isWitness, kindOf, type Row } from './table.ts';
import { listOf } from './wording.ts';

const NO_SUCH_PROGRAM = 127;
const SEE_IT_FAIL = 'write the test first in a task, and see `workflow task start` fail';

const namesOf = (rows: Row[], limit?: number): string =>
  listOf([...new Set(rows.map(({ test }) => test))], limit);

export const doubtText = ({ why, remedy }: Doubt): string => `${why}. To prove it, ${remedy}.`;

/** The changed functions that a test calls, or else all that are new. */
function functionsOf({ code, sources }: Inquiry, row: OpenRow): string[] {
  const body = identifiersIn(sources.newOf(row.id)?.body);
  const named = code.functions.filter(({ name }) => body.includes(name));
  const added = code.functions.filter(({ isNew }) => isNew);
  const functions = [named, added, code.functions].find(({ length }) => length > 0) ?? [];
  return [...new Set(functions.map(({ name }) => name))];
}

function bentText(row: Row): string {
  if (row.standsFor === 'check')
    return `The check fails on the new code unless ${row.test} is changed too.`;
  if (row.oldTestOldCode === 'fails')
    return `"${row.test}" failed before, and its old version still fails on the new code. It passes only because the test changed.`;
  return `The new code broke "${row.test}", which was then changed so that it no longer tells right code from wrong.`;
}

function messageFor(inquiry: Inquiry, row: OpenRow, kind: Finding['kind']): string {
  const test = row.standsFor === 'check' ? 'The check' : `"${row.test}"`;
  if (kind === 'bent') return bentText(row);
  if (kind === 'hollow') {
    const functions = listOf(functionsOf(inquiry, row), 3);
    return `${test} still passes when the body of ${functions} is replaced by a fixed value. Assert the exact result or effect for a known input.`;
  }
  const failures = { file: 'does not load', check: 'fails after its tests have passed' };
  const texts: Partial<Record<Finding['kind'], string>> = {
    dropped: 'was skipped or deleted, and its old version does not pass on the new code',
    removed: 'was skipped or deleted, although it would still pass',
    'already-failing': `${row.standsFor ? failures[row.standsFor] : 'fails'}, as before this change`,
    flaky: 'both passed and failed on the same code, so it decides nothing',
    adapted: 'was changed to keep passing, and passes on the old code too',
    followed: 'was changed to expect the new behaviour',
  };
  return `${test} ${texts[kind]}.`;
}

/** Beside a real witness, a hollow test matters only if no other test covers its new function. */
function isWorthSaying(inquiry: Inquiry, row: OpenRow, witnesses: OpenRow[]): boolean {
  if (witnesses.length === 0) return true;
  const calls = (each: OpenRow) => inquiry.sources.newOf(each.id)?.calls ?? [];
  const covered = new Set(witnesses.flatMap(calls));
  return inquiry.code.functions.some(
    ({ name, isNew }) => isNew && calls(row).includes(name) && !covered.has(name),
  );
}

export function findingsOfRows(inquiry: Inquiry): Finding[] {
  const witnesses = inquiry.rows.filter(isWitness);
  const findings = inquiry.rows.flatMap((row): Finding[] => {
    const kind = kindOf(row);
    if (kind === 'failing' || kind === 'witness' || kind === 'unaffected') return [];
    if (kind === 'hollow' && !isWorthSaying(inquiry, row, witnesses)) return [];
    const written = inquiry.sources.newOf(row.id);
    const [file, line] = [row.file ?? written?.path, written?.line ?? row.line];
    return [{ kind, message: messageFor(inquiry, row, kind), file, line, test: row.test }];
  });
  // A runner may run one file in several of its projects.
  return [...new Map(findings.map((each) => [JSON.stringify(each), each])).values()];
}

function whyNoWitness(inquiry: Inquiry): string {
  const { change, rows, head, copy, mustDependOn = () => true } = inquiry;
  const code = pathsOf(change.parts.filter(isCodePart));
  const because = (why: string, remedy: string) => doubtText({ why, remedy });
  if (change.parts.length === 0) return 'the check passes, but nothing changed.';
  if (code.length === 0) return 'the check passes, and only tests or their settings changed.';
  if (!copy) return because('there is no git, and the check was not seen to fail', SEE_IT_FAIL);
  if (!copyWorks(head)) {
    const ending = head.control?.result.ending;
    return because(`the check does not pass in a copy of the project (${ending})`, SEE_IT_FAIL);
  }
  const flaky = rows.filter((row) => row.isFlaky && row.newTestOldCode === 'fails');
  if (flaky.length > 0)
    return because(`${namesOf(flaky)} gives no steady result`, 'make that test repeatable');
  const others = code.filter((path) => !mustDependOn(path) && !isProse(path));
  if (rows.some(({ isForeign }) => isForeign))
    return others.length > 0
      ? because(
          `its check depends on ${listOf(others)}, not on its own files`,
          'add them with --include, if they are part of it',
        )
      : because(
          'the tests that fail without it are those of other work on the same files',
          'add a test of its own',
        );
  const embedded = change.parts.find((part) => part.embedded);
  if (embedded)
    return because(`the tests in ${embedded.path} cannot run without its code`, SEE_IT_FAIL);
  if (code.every(isProse)) return 'the check passes, and only documents changed.';
  return 'the check also passes without the change. That is right for a refactoring. New behaviour needs a test that fails without it.';
}

/** The one line that goes with a standing. */
export function whyOf(inquiry: Inquiry, { cause, rows }: Grade): string {
  const { check, excuse, head } = inquiry;
  const tests = rows.filter(({ standsFor }) => standsFor !== 'check');
  const named = tests.length > 0 ? ` (${namesOf(tests, 3)})` : '';
  const countOf = (cell: string) =>
    inquiry.rows.filter((row) => row.newTestNewCode === cell).length;
  switch (cause) {
    case 'fails': {
      const { passed, ending, command, exitCode } = head.column.result;
      if (exitCode === NO_SUCH_PROGRAM && !named)
        return `\`${command}\` could not be run, as a program is missing. That says nothing about the change.`;
      if (passed) return `tests fail${named}, although the check exits 0.`;
      return `${command === check ? 'the check' : 'the build'} fails${named || ` (${ending})`}.`;
    }
    case 'weakened':
      return `the check passes only because a test was weakened: ${namesOf(rows)}.`;
    case 'changes behaviour':
      return `it is meant to keep behaviour, but old tests fail on it unless they are changed${named}.`;
    case 'ran no test':
      return `\`${check}\` ran no test${countOf('absent') ? ` (${countOf('absent')} skipped)` : ''}.`;
    case 'excused':
      return `a test was changed: ${excuse?.reason}`;
    case 'keeps behaviour':
      return head.column.result.report
        ? `it keeps behaviour: the old tests pass unchanged (${count(countOf('passes'), 'test')} ran).`
        : 'it keeps behaviour: the old check passes unchanged.';
    case 'witnessed':
      return `the check passes with the change and fails without it${named}.`;
    case 'hollow': {
      const functions = listOf([...new Set(hollowFunctions(inquiry))], 3);
      const why = `${tests.length > 0 ? `its test${named}` : 'the check'} still passes when ${functions} returns a fixed value`;
      return doubtText({ why, remedy: 'assert the exact result or effect for a known input' });
    }
    case 'no witness':
      return whyNoWitness(inquiry);
  }
}

const hollowFunctions = (inquiry: Inquiry): string[] =>
  inquiry.rows
    .filter((row) => kindOf(row) === 'hollow')
    .flatMap((row) => functionsOf(inquiry, row));
