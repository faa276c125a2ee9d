import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judgeOf } from '../../src/proof/judge/judge.ts';

const NO_SETTINGS = { judge: [], work: [] };
const roleOf = (path, check = 'npm test', texts = {}, settings = NO_SETTINGS) =>
  judgeOf([check], [], settings, (file) => (texts[file] ? [texts[file]] : [])).roleOf(path);

test.each([
  ['src/a.test.ts', 'test'],
  ['pkg/a_test.go', 'test'],
  ['app/test_a.py', 'test'],
  ['src/__snapshots__/a.snap', 'test'],
  ['pkg/testdata/in.json', 'test'],
  ['src/main/FooTest.java', 'test'],
  ['vitest.config.ts', 'setup'],
  ['tests/conftest.py', 'setup'],
  ['src/latest.ts', 'work'],
  ['src/contest/entry.ts', 'work'],
  ['docs/test-plan.md', 'work'],
  ['tsconfig.json', 'work'],
  ['Makefile', 'work'],
])('%s is %s', (path, role) => expect(roleOf(path)).toBe(role));

test("a tool's settings judge where the check reaches that tool", () => {
  const texts = { 'package.json': '{"scripts": {"pretest": "npm run types", "types": "tsc"}}' };
  expect(roleOf('tsconfig.json', 'npm test', texts)).toBe('setup');
});

test('the configuration overrides the conventions both ways', () => {
  const settings = { judge: ['qa/**'], work: ['src/test/helpers.ts'] };
  const roles = ['qa/a.js', 'src/test/helpers.ts'].map((path) => roleOf(path, 'x', {}, settings));
  expect(roles).toEqual(['test', 'work']);
});

test("one version's code combined with another's Rust tests splits back into the two", () => {
  const statement = fc.constantFrom(
    'let a = "}";',
    "let b = '{';",
    '// }',
    'if x { y(); }',
    'let c = r#"}"#;',
  );
  const body = fc.array(statement).map((lines) => lines.map((line) => `    ${line}\n`).join(''));
  const file = fc.tuple(body, body).map(([code, tests]) => ({
    work: `fn f() {\n${code}}`,
    judge: `#[cfg(test)]\nmod tests {\n${tests}}`,
  }));
  const { split, combine } = roleOf('src/lib.rs', 'cargo test', { 'src/lib.rs': 'fn f() {}' });
  const textOf = ({ work, judge }) => `${judge}\n${work}\n`;
  fc.assert(
    fc.property(file, file, (a, b) => {
      expect(split(combine(textOf(a), textOf(b)))).toEqual({ work: a.work, judge: b.judge });
    }),
    { seed: 1 },
  );
});

test('only the scripts that the check runs are the judge in package.json', () => {
  const before = JSON.stringify({ version: '1', scripts: { test: 'a', build: 'b' } });
  const after = JSON.stringify({ version: '2', scripts: { test: 'c', build: 'd' } });
  const combined = JSON.parse(roleOf('package.json').combine(after, before));
  expect(combined).toEqual({ version: '2', scripts: { test: 'a', build: 'd' } });
});
