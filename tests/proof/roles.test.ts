import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rolesFor } from '../../src/proof/roles/roles.ts';

const NO_SETTINGS = { judge: [], work: [] };
const roleOf = (path, check = 'npm test', texts = {}, settings = NO_SETTINGS) =>
  rolesFor([check], [], settings, (file) => (texts[file] ? [texts[file]] : [])).roleOf(path);

test.each([
  ['src/a.test.ts', 'test'],
  ['pkg/a_test.go', 'test'],
  ['app/test_a.py', 'test'],
  ['src/__snapshots__/a.snap', 'test'],
  ['pkg/testdata/in.json', 'test'],
  ['src/main/FooTest.java', 'test'],
  ['vitest.config.ts', 'setup'],
  ['tests/conftest.py', 'setup'],
  ['src/latest.ts', 'code'],
  ['src/contest/entry.ts', 'code'],
  ['docs/test-plan.md', 'code'],
  ['tsconfig.json', 'code'],
  ['Makefile', 'code'],
])('%s is %s', (path, role) => expect(roleOf(path)).toBe(role));

test("a tool's settings judge where the check reaches that tool", () => {
  const texts = { 'package.json': '{"scripts": {"pretest": "npm run types", "types": "tsc"}}' };
  expect(roleOf('tsconfig.json', 'npm test', texts)).toBe('setup');
});

test('the configuration overrides the conventions both ways', () => {
  const settings = { judge: ['qa/**'], work: ['src/test/helpers.ts'] };
  const roles = ['qa/a.js', 'src/test/helpers.ts'].map((path) => roleOf(path, 'x', {}, settings));
  expect(roles).toEqual(['test', 'code']);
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
    code: `fn f() {\n${code}}`,
    tests: `#[cfg(test)]\nmod tests {\n${tests}}`,
  }));
  const { split, combine } = roleOf('src/lib.rs', 'cargo test', { 'src/lib.rs': 'fn f() {}' });
  const textOf = ({ code, tests }) => `${tests}\n${code}\n`;
  fc.assert(
    fc.property(file, file, (a, b) => {
      expect(split(combine(textOf(a), textOf(b)))).toEqual({ code: a.code, tests: b.tests });
    }),
    { seed: 1 },
  );
});

test('only the scripts that the check runs count as tests in package.json', () => {
  const before = JSON.stringify({ version: '1', scripts: { test: 'a', build: 'b' } });
  const after = JSON.stringify({ version: '2', scripts: { test: 'c', build: 'd' } });
  const combined = JSON.parse(roleOf('package.json').combine(after, before));
  expect(combined).toEqual({ version: '2', scripts: { test: 'a', build: 'd' } });
});
