import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compilePattern } from '../../../../src/skills/activation/matching/compile-pattern.ts';
import { patternFinder } from '../../../../src/skills/activation/matching/pattern.ts';

const matches = async (pattern, text) =>
  Boolean(await patternFinder(text)([compilePattern(pattern)]));

test.each([
  ['(?i)reset.*password', 'RESET my Password', true],
  ['(create|add).*?route', 'add\na route', false],
  ['(?s)add.*route', 'add\na route', true],
  ['(?P<verb>fix)\\s+\\p{L}+', 'fix été', true],
  ['deploy(?!ment)', 'the deployment', false],
  ['^(?!.*draft).*publish', 'publish it', true],
  ['(创建|添加).*组件', '请创建一个组件', true],
])('%s on %j is %s', async (pattern, text, expected) =>
  expect(await matches(pattern, text)).toBe(expected),
);

test('words with gaps between them need no regular expression at all', () => {
  expect(compilePattern('(create|add).*?(routes?|API)')).toEqual({
    text: '(create|add).*?(routes?|API)',
    needs: [
      ['create', 'add'],
      ['routes', 'route', 'api'],
    ],
  });
});

// A backtracking engine would take hours over these, so finishing is the proof.
test.each([
  ['(create|add|build).*?(a|b).*?skill', `skill ${'create a '.repeat(12_000)}`, 'skill'],
  ['(a+)+$', `${'a'.repeat(100_000)}!`, 'a'],
  ['(\\w+\\s?)+\\d;', `${'word '.repeat(20_000)};`, ' a1;'],
  ['a\\s*\\s*\\d', `a${' '.repeat(100_000)}`, '1'],
  ['a.*a.*a.*a.*\\d', 'a'.repeat(100_000), '1'],
])('%s cannot stall on a long line, and still sees its end', async (pattern, line, ending) => {
  expect(await matches(pattern, line)).toBe(false);
  expect(await matches(pattern, line + ending)).toBe(true);
});

test('a lookahead is tried line by line on a long text', async () => {
  const log = 'todo later\n'.repeat(600);
  expect(await matches('todo(?!.*later).*\\w', log)).toBe(false);
  expect(await matches('todo(?!.*later).*\\w', `todo now\n${log}`)).toBe(true);
});

test.each([
  ['(unclosed', /is not a regular expression/],
  ['*.ts', /is not a regular expression/],
  ['(?=a)(a+)+b', /could take too long/],
  ['a'.repeat(5001), /longer than the limit/],
])('%.20s is refused', (pattern, message) =>
  expect(() => compilePattern(pattern)).toThrow(message),
);

test('every shortcut agrees with the built-in engine', async () => {
  const { pattern } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(
        'a',
        'B',
        'ab',
        ' ',
        '.*',
        '.*?',
        '.',
        '\\b',
        '\\s',
        '[ab]',
        '^',
        '$',
        'b?',
        'a+',
        '\\n',
      ),
      fc
        .tuple(tie('pattern'), fc.constantFrom('', '', '?', '+', '{2}'))
        .map(([inner, times]) => `(${inner})${times}`),
    ),
    pattern: fc
      .array(fc.array(tie('atom'), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((branches) => branches.map((atoms) => atoms.join('')).join('|')),
  }));
  const text = fc.string({ unit: fc.constantFrom('a', 'A', 'b', ' ', '\n', 'c'), maxLength: 7 });
  await fc.assert(
    fc.asyncProperty(pattern, text, async (source, prompt) => {
      expect(await matches(source, prompt)).toBe(new RegExp(source, 'i').test(prompt));
    }),
    { seed: 5, numRuns: 2000 },
  );
});
