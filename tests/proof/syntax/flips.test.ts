import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCodeChange } from '../../../src/proof/syntax/code-change.ts';
import { parse } from '../../../src/proof/syntax/parse.ts';

async function flipsOf(path, after, before = '') {
  const code = await readCodeChange([{ path, before, after }]);
  return code.functions.flatMap(code.mutantsOf).filter(({ isEmptied }) => !isEmptied);
}
const isValid = async (path, { rewrites: [rewrite] }) =>
  (await parse(path, rewrite.get(path))).find('ERROR').length === 0;

test.each([
  ['a.ts', 'function f(a: Array<number>, x) { if (x < 1) return 0; return 1; }'],
  ['a.py', 'def f(x):\n    return 0 if x < 1 else 1\n'],
  ['a.go', 'package a\nfunc F(x int) int {\n\tif x < 1 {\n\t\treturn 0\n\t}\n\treturn 1\n}\n'],
  [
    'a.rs',
    'fn f(x: i32, o: Option<i32>) -> i32 { if let Some(y) = o { y } else if x < 1 { 0 } else { 1 } }',
  ],
  ['A.java', 'class A { int f(int x) { return x < 1 ? 0 : 1; } }'],
])('%s: a boundary moves, and a condition is forced both ways', async (path, text) => {
  const flips = await flipsOf(path, text);
  expect(flips.map(({ description }) => description)).toEqual([
    '`<` becomes `<=`',
    '`x < 1` is always false',
    '`x < 1` is always true',
  ]);
  for (const flip of flips) expect(await isValid(path, flip)).toBe(true);
});

test('the conditions that a function had before are left alone', async () => {
  const before = 'function f(x) {\n  if (x > 9) return 9;\n  return x;\n}\n';
  const after = before.replace('return x;', 'return x >= 1 && x;');
  expect((await flipsOf('a.js', after, before)).map(({ line }) => line)).toEqual([3, 3]);
});

test('a forced condition has that outcome, however it is written', async () => {
  const { condition } = fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('x', '!x', 'x < 1', 'x === 2'),
      fc
        .tuple(tie('condition'), fc.constantFrom('&&', '||', ','), tie('condition'))
        .map((parts) => parts.join(' ')),
    ),
  }));
  const property = fc.asyncProperty(condition, fc.nat(2), async (text, x) => {
    const flips = await flipsOf(
      'a.js',
      `function f(x) { if (${text}) return true; return false; }`,
    );
    const forced = flips.filter(({ description }) => description.includes('always'));
    const run = ({ rewrites }) => new Function(`${rewrites[0].get('a.js')}; return f(${x});`)();
    expect(forced.map(run)).toEqual([false, true]);
  });
  await fc.assert(property, { seed: 20261224, numRuns: 100 });
});
