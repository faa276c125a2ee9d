import { describe, expect, test } from 'vitest';
import { looseningOf, pairTests } from '../../../src/proof/syntax/test-pairs.ts';
import { testsIn } from '../../../src/proof/syntax/written-tests.ts';

describe('pairing', () => {
  const it = (title, call, value) =>
    `it('${title}', () => { const cart = new Cart(); expect(cart.${call}).toBe(${value}); });`;
  const old = it('empty', 'total([])', 0);

  test.each([
    ['a changed body', 'a.js', it('empty', 'sum()', 5), 'empty'],
    ['a rename', 'a.js', it('no items', 'total([])', 0), 'no items'],
    ['a move', 'b.js', `describe('s', () => { ${old} });`, 'empty'],
    ['a move with a change', 'b.js', it('empty', 'total([], 1)', 2), 'empty'],
    ['a rename with a new expectation', 'a.js', it('is -1', 'total([])', -1), 'is -1'],
    ['another input', 'a.js', it('one item', 'total([0])', 0), undefined],
    ['the same boilerplate', 'a.js', `// ${old}\n${it('tax', 'tax([])', 0)}`, undefined],
    ['the same set-up', 'a.js', it('size', 'size', 0), undefined],
  ])('%s', async (_, path, text, title) => {
    const before = await testsIn('a.js', old);
    expect(
      pairTests(before, await testsIn(path, text))
        .get(before[0])
        ?.titles.at(-1),
    ).toBe(title);
  });

  test('two old tests never share a new one', async () => {
    const before = await testsIn('a.js', it('copy', 'total([])', 0) + old);
    expect([...pairTests(before, await testsIn('a.js', old)).keys()]).toEqual([before[1]]);
  });
});

const FILES = {
  js: (body) => `function same(a, b) { expect(a).toBe(b); }\nit('a', async (t) => { ${body} });`,
  py: (body) => `def test_a(self):\n  ${body}`,
  go: (body) => `package a\nfunc TestA(t *testing.T) { ${body} }`,
  rs: (body) => `#[test] fn a() { ${body} }`,
  java: (body) => `class A { @Test void a() { ${body} } }`,
};

async function loosening(ending, ...bodies) {
  const [[old], [now]] = await Promise.all(
    bodies.map((body) => testsIn(`a.${ending}`, FILES[ending](body))),
  );
  return looseningOf(old, now);
}

const EXACT = 'expect(f(1)).toBe(2);';

test.each([
  ['js', EXACT, `t.skip(); ${EXACT}`, 'skipped'],
  ['js', `${EXACT} expect(g()).toBe(3);`, EXACT, 'lost an assertion'],
  ['js', EXACT, 'f(1);', 'lost an assertion'],
  ['js', EXACT, 'expect(f(1));', 'lost an assertion'],
  ['js', EXACT, 'expect(f(1)).toBeDefined();', 'vague'],
  ['js', EXACT, 'expect(f(1)).not.toBe(0);', 'vague'],
  ['js', EXACT, 'expect(f(1)).toEqual(expect.any(Number));', 'vague'],
  ['js', EXACT, "expect(typeof f(1)).toBe('number');", 'vague'],
  ['js', EXACT, 'expect(f(1) > 0).toBe(true);', 'vague'],
  ['js', EXACT, 'expect(f(1)).toBe(f(1));', 'no longer fail'],
  ['js', EXACT, 'expect(true).toBe(true);', 'no longer fail'],
  ['js', EXACT, 'expect(f(1)).toBeCloseTo(2, 0);', 'tolerance'],
  ['js', EXACT, `return; ${EXACT}`, 'returns'],
  ['js', EXACT, `try { ${EXACT} } catch {}`, 'caught'],
  ['js', EXACT, `if (f(1) === 2) ${EXACT}`, 'condition'],
  ['js', 'assert.equal(f(1), 2);', 'assert.ok(f(1));', 'vague'],
  ['js', 'assert.equal(f(1), 2);', 'assert.ok([2, -1].includes(f(1)));', 'vague'],
  ['js', "expect(f).toThrow('bad');", 'expect(f).toThrow();', 'vague'],
  ['js', 'for (const x of [1, 2]) t.is(f(x), x);', 'for (const x of [1]) t.is(f(x), x);', 'row'],
  ['py', 'assert f(1) == 2', 'assert f(1) is not None', 'vague'],
  ['py', 'assert f(1) == 2', 'assert f(1) in (2, 3)', 'vague'],
  ['py', 'assert f(1) == 2', 'assert f(1) == 2 or True', 'no longer fail'],
  ['py', 'assert f(1) == approx(2)', 'assert f(1) == approx(2, abs=1)', 'tolerance'],
  ['py', 'self.assertEqual(f(1), 2)', 'self.assertGreater(f(1), 0)', 'vague'],
  [
    'py',
    'assert f(1) == 2',
    'try:\n    assert f(1) == 2\n  except AssertionError:\n    pass',
    'caught',
  ],
  ['go', 'if f(1) != 2 { t.Fatal() }', 'if f(1) == 0 { t.Fatal() }', 'vague'],
  ['go', 'if f(1) != 2 { t.Fatal() }', 'if f(1) != 2 { t.Log() }', 'lost an assertion'],
  ['rs', 'assert_eq!(f(1), 2);', 'assert!(f(1) > 0);', 'vague'],
  ['java', 'assertEquals(2, f(1));', 'assertNotNull(f(1));', 'vague'],
  ['java', 'assertEquals(2, f(1), 0.01);', 'assertEquals(2, f(1), 5);', 'tolerance'],
])('%s: %s is loosened by %s', async (ending, old, now, words) => {
  expect(await loosening(ending, old, now)).toContain(words);
});

test.each([
  ['js', EXACT, 'expect(f(1)).toBe(3);'],
  ['js', EXACT, 'expect(renamed(1)).toEqual(2);'],
  ['js', EXACT, 'assert.ok(f(1) === 2);'],
  ['js', EXACT, 'same(f(1), 2);'],
  ['js', EXACT, 'importedHelper(f, 1, 2);'],
  ['js', EXACT, `try { ${EXACT} } finally { close(); }`],
  ['js', 'expect(f(1)).toBeDefined();', EXACT],
  ['js', 'expect(r.a).toBe(1); expect(r.b).toBe(2);', 'expect(r).toEqual({ a: 1, b: 2 });'],
  [
    'js',
    `${EXACT} expect(f(3)).toBe(4);`,
    'for (const [a, b] of [[1, 2], [3, 4]]) expect(f(a)).toBe(b);',
  ],
  ['py', 'self.assertEqual(f(1), True)', 'self.assertTrue(f(1))'],
  ['py', 'self.assertEqual(f(1), 2)', 'assert f(1) == 2'],
  ['go', 'if f(1) != 2 { t.Fatal("a") }', 'assert.Equal(t, 2, f(1))'],
])('%s: %s is not loosened by %s', async (ending, old, now) => {
  expect(await loosening(ending, old, now)).toBeUndefined();
});
