import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  introducedErrors,
  recordAfterEdit,
  recordErrors,
} from '../../../src/feedback/types/ledger.ts';
import { withSurroundings } from '../../../src/feedback/types/pairing.ts';
import { holds } from '../../support/seeded.ts';

/** Every line that starts with `bad` has the same error, at its second word. */
function errorsOf(lines) {
  const error = { file: 'a.ts', column: 5, code: 2322, message: 'Wrong.' };
  return withSurroundings(
    lines.join('\n'),
    lines.flatMap((text, index) => (text.startsWith('bad') ? [{ ...error, line: index + 1 }] : [])),
  );
}

function newLines(original, ...versions) {
  const ledger = { checks: 1, files: {}, vanished: [], era: 0 };
  recordErrors(ledger, 'a.ts', errorsOf(original));
  for (const version of versions) recordAfterEdit(ledger, 'a.ts', errorsOf(version));
  return introducedErrors(ledger).map(({ line }) => line);
}

test.each([
  [
    'a copy above the original',
    ['one', 'bad x', 'two'],
    ['bad x', 'new', 'one', 'bad x', 'two'],
    [1],
  ],
  ['a reformatted line', ["bad x='1'"], ['', 'bad x =', '  "1";'], []],
  ['a rename on the line', ['one', 'bad x', 'two'], ['', 'one', 'bad y', 'two'], []],
  ['one fixed and another made', ['bad x', 'one', 'two'], ['good x', 'one', 'two', 'bad y'], [4]],
])('%s', (_, before, after, charged) => expect(newLines(before, after)).toEqual(charged));

const lines = fc.array(fc.constantFrom('bad x', 'bad y', 'bad z', 'fine', '', '}'), {
  maxLength: 12,
});

test('however lines are shuffled, exactly the added errors are charged', () => {
  const edit = fc.tuple(lines, lines).chain(([before, added]) => {
    const all = [...before, ...added];
    return fc.tuple(
      fc.constant([before, added]),
      fc.shuffledSubarray(all, { minLength: all.length }),
    );
  });
  holds(edit, ([[before, added], after]) => {
    expect(newLines(before, after)).toHaveLength(errorsOf(added).length);
  });
});

test('emptying a file and restoring it charges nothing', () => {
  holds(lines, (original) => newLines(original, [], original).length === 0);
});
