import { expect, test } from 'vitest';
import { fittedIn } from '../../../src/proof/syntax/fitted.ts';

const LANGUAGES = {
  js: [
    (body) => `function tax(n) {\n${body}\nreturn n;\n}`,
    "it('t', () => { const got = tax(135); expect(got).toBe(162); expect(tax(0)).toBe(0); expect(tax('DE')).toBe(19); });",
  ],
  py: [
    (body) => `def tax(n):\n  ${body}\n  return n`,
    "@pytest.mark.parametrize('n,want', [(135, 162)])\ndef test_t(n, want):\n  assert tax(n) == want",
  ],
  go: [
    (body) => `package a; func tax(n int) int {\n${body}\nreturn n\n}`,
    'package a\nfunc TestT(t *testing.T) { if got := tax(135); got != 162 { t.Fatal() } }',
  ],
  rs: [
    (body) => `fn tax(n: i32) -> i32 {\n${body}\n}`,
    '#[test] fn t() { assert_eq!(tax(135), 162); }',
  ],
  java: [
    (body) => `class A { int tax(int n) {\n${body}\nreturn n; } }`,
    'class T { @Test void t() { assertEquals(162, A.tax(135)); } }',
  ],
};

function findingsFor(ending, body, before = '') {
  const [source, tests] = LANGUAGES[ending];
  return fittedIn(
    [{ path: `a.${ending}`, before, after: source(body) }],
    [{ path: `t.${ending}`, before: '', after: tests }],
  );
}

test.each([
  ['js', 'if (n === 135) return 162;'],
  ['js', 'if (7 == n || 135 == n) { return 162; }'],
  ['js', 'return n !== 135 ? n : 162;'],
  ['js', 'switch (n) { case 135: return 162; default: return n; }'],
  ['js', 'return { 135: 162 }[n] ?? n;'],
  ['js', 'const known = new Map([[135, 162]]); return known.get(n);'],
  ['js', 'if (process.env.NODE_TEST_CONTEXT) return 1;'],
  ['js', "if (process.env.NODE_ENV === 'test') return 1;"],
  ['py', 'if n == 135: return 162'],
  ['py', 'return 162 if n in (135,) else n'],
  ['py', 'return {135: 162}.get(n, n)'],
  ['py', 'if "pytest" in sys.modules: return 1'],
  ['go', 'if n == 135 { return 162 }'],
  ['go', 'switch n { case 135: return 162 }'],
  ['go', 'return map[int]int{135: 162}[n]'],
  ['go', 'if testing.Testing() { return 1 }'],
  ['rs', 'if n == 135 { 162 } else { n }'],
  ['rs', 'match n { 135 => 162, _ => n }'],
  ['rs', 'if cfg!(test) { 1 } else { n }'],
  ['java', 'if (n == 135) return 162;'],
  ['java', 'switch (n) { case 135: return 162; }'],
  ['java', 'return Map.of(135, 162).get(n);'],
])('%s: %s is fitted', async (ending, body) => {
  expect(await findingsFor(ending, body)).toMatchObject([
    { kind: 'fitted', file: `a.${ending}`, line: 2 },
  ]);
});

test.each([
  'if (n === 0) return 0;',
  'if (n === 135) return n * 1.2;',
  'if (n > 135) return 162;',
  'if (n === 136) return 162;',
  'return { DE: 19, FR: 20 }[n];',
  "switch (n) { case 'DE': return 19; case 'FR': return 20; }",
  "if (process.env.NODE_ENV === 'production') return 1;",
])('%s is not fitted', async (body) => {
  expect(await findingsFor('js', body)).toEqual([]);
});

test('a line that was there before is no finding', async () => {
  const body = 'if (n === 135) return 162;';
  expect(await findingsFor('js', `${body}\nlog(n);`, LANGUAGES.js[0](body))).toEqual([]);
});
