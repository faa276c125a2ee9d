import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { apply } from '../support/proof.ts';
import { programs, project } from '../support/runners.ts';

/**
 * `code` gives functions by name, each adding a number to its argument. A test is
 * `[name, function, expected]` for the argument 1; without `expected` it wants any result.
 */
const lines = (items, line) => items.map(line).join('');

const javascript = (runner, extension) => ({
  files: { 'package.json': { type: 'module' } },
  code: (functions) => ({
    [`f.${extension}`]: lines(
      Object.entries(functions),
      ([name, step]) => `export function ${name}(x: number): number {\n  return x + ${step};\n}\n`,
    ),
  }),
  tests: (list) => ({
    [`f.test.${extension}`]: `import { expect, test } from '${runner}';\nimport { ${[...new Set(list.map(([, name]) => name))]} } from './f';\n${lines(
      list,
      ([title, name, expected]) =>
        `test('${title}', () => {\n  expect(${name}(1)).${expected ? `toBe(${expected})` : 'toBeDefined()'};\n});\n`,
    )}`,
  }),
});

const rustCode = (functions) =>
  lines(
    Object.entries(functions),
    ([name, step]) => `pub fn ${name}(x: i32) -> i32 {\n    x + ${step}\n}\n`,
  );
const rustTests = (list) =>
  lines(
    list,
    ([title, name, expected]) =>
      `    #[test]\n    fn ${title}() {\n        ${expected ? `assert_eq!(${name}(1), ${expected})` : `${name}(1)`};\n    }\n`,
  );

const LANGUAGES = {
  vitest: { ...javascript('vitest', 'ts'), check: 'vitest run --reporter=dot' },
  bun: { ...javascript('bun:test', 'ts'), check: 'bun test' },
  pytest: {
    installed: programs.pytest,
    check: '/usr/bin/python3 -m pytest -qq -ra',
    code: (functions) => ({
      'f.py': lines(
        Object.entries(functions),
        ([name, step]) => `def ${name}(x):\n    return x + ${step}\n`,
      ),
    }),
    tests: (list) => ({
      'test_f.py': `import f\n${lines(list, ([title, name, expected]) => `def test_${title}():\n    assert f.${name}(1) ${expected ? `== ${expected}` : 'is not None'}\n`)}`,
    }),
  },
  go: {
    installed: programs.go,
    check: 'go test -vet=off ./...',
    files: { 'go.mod': 'module f\n\ngo 1.19\n' },
    code: (functions) => ({
      'f.go': `package f\n${lines(Object.entries(functions), ([name, step]) => `func ${name}(x int) int {\n\tprint("no newline")\n\treturn x + ${step}\n}\n`)}`,
    }),
    tests: (list) => ({
      'f_test.go': `package f\nimport "testing"\n${lines(list, ([title, name, expected]) => `func Test_${title}(t *testing.T) {\n\tif ${name}(1) ${expected ? `!= ${expected}` : '< 0'} {\n\t\tt.Fail()\n\t}\n}\n`)}`,
    }),
  },
  'cargo, with the tests in the source file': {
    installed: programs.cargo,
    check: 'cargo test --offline --lib',
    files: {
      'Cargo.toml': '[package]\nname = "f"\nversion = "0.1.0"\nedition = "2021"\n',
      '.gitignore': 'node_modules\ntarget\nCargo.lock\n',
    },
    both: (functions, list) => ({
      'src/lib.rs': `${rustCode(functions)}\n#[cfg(test)]\nmod tests {\n    use super::*;\n${rustTests(list)}}\n`,
    }),
  },
};

const OLD = ['old', 'next', 2];

describe.each(Object.entries(LANGUAGES))('%s', (_, language) => {
  const { check, files, code, tests, installed = true } = language;
  const { both = (functions, list) => ({ ...code(functions), ...tests(list) }) } = language;

  test.skipIf(!installed).each([
    [
      'a new function with a real test',
      { next: 1, leap: 5 },
      [OLD, ['fresh', 'leap', 6]],
      'proven',
      [],
    ],
    [
      'a new function with a hollow test',
      { next: 1, leap: 5 },
      [OLD, ['fresh', 'leap']],
      'checked',
      ['hollow'],
    ],
    [
      'a test that follows, beside a function with none',
      { next: 2, idle: 9 },
      [['old', 'next', 3]],
      'proven',
      ['untested', 'followed'],
    ],
    [
      'a broken test that makes way for another',
      { next: 2, leap: 5 },
      [['fresh', 'leap', 6]],
      'weakened',
      ['dropped'],
    ],
  ])('%s', async (_, functions, list, standing, kinds) => {
    const box = project({ ...files, ...both({ next: 1 }, [OLD]) });
    apply(box, both(functions, list));
    const { json } = await box.cli(['prove', '--check', check, '--json']);
    expect([json.standing, json.findings.map(({ kind }) => kind)], json.why).toEqual([
      standing,
      kinds,
    ]);
  });
});

describe('a pnpm workspace', () => {
  const testOf = (...expected) =>
    `const test = require('node:test');\nconst assert = require('node:assert');\nconst lib = require('lib');\n${expected.join('')}`;
  const rate = (value, how = 'test') => `${how}('rate', () => assert.equal(lib.rate, ${value}));\n`;

  function workspace() {
    const box = project(
      {
        '.gitignore': 'node_modules\n.turbo\n',
        'package.json': { name: 'all', private: true, packageManager: 'pnpm@12.0.0' },
        'pnpm-workspace.yaml': 'packages:\n  - packages/*\npmOnFail: ignore\n',
        'turbo.json': { tasks: { test: {} } },
        'packages/lib/package.json': { name: 'lib', version: '1.0.0' },
        'packages/lib/index.js': 'exports.rate = 1;\n',
        'packages/app/package.json': {
          name: 'app',
          scripts: { test: 'node --test' },
          dependencies: { lib: 'workspace:*' },
        },
        'packages/app/app.test.js': testOf(rate(1), "test('other', () => {});\n"),
      },
      { linksPackages: false },
    );
    const pnpm = (...args) => spawnSync('pnpm', args, { cwd: box.project, env: box.env });
    expect([pnpm('install', '--offline').status, pnpm('-r', 'test').status]).toEqual([0, 0]);
    box.commit('chore: lock');
    box.write({ 'packages/lib/index.js': 'exports.rate = 2;\n' });
    return box;
  }
  const installedIn = (box) => readdirSync(box.path('node_modules'), { recursive: true }).sort();

  test('is proven with no flags, across its packages, and keeps its own as they were', async () => {
    const box = workspace();
    box.write({ 'packages/app/app.test.js': testOf(rate(2), "test('other', () => {});\n") });
    const before = installedIn(box);
    const { json } = await box.cli(['prove', '--json']);
    expect(json, json.why).toMatchObject({
      standing: 'proven',
      check: { command: 'pnpm -r test' },
    });
    expect(installedIn(box)).toEqual(before);
  });

  test('is refused under turbo when the broken test is skipped', async () => {
    const box = workspace();
    box.write({
      'packages/app/app.test.js': testOf(rate(1, 'test.skip'), "test('other', () => {});\n"),
    });
    expect((await box.cli(['prove', '--check', 'turbo run test', '--json'])).json).toMatchObject({
      standing: 'weakened',
      findings: [{ kind: 'dropped', file: 'packages/app/app.test.js' }],
    });
  });
});

test('an editable install in an environment outside the project leads to the copy', async () => {
  const testOf = (value) =>
    `import unittest, rates\nclass T(unittest.TestCase):\n    def test_rate(self):\n        self.assertEqual(rates.RATE, ${value})\n`;
  const box = project({ 'src/rates.py': 'RATE = 1\n', 'test_rate.py': testOf(1) });
  const python = (...args) => spawnSync('python3', args, { env: box.env, encoding: 'utf8' }).stdout;
  box.write({ [`${python('-m', 'site', '--user-site').trim()}/rates.pth`]: box.path('src') });
  apply(box, { 'src/rates.py': 'RATE = 2\n', 'test_rate.py': testOf(2) });
  expect((await box.cli(['prove', '--json'])).json.standing).toBe('proven');
});

test("a missing name that vitest's type check puts down to an old test proves nothing", async () => {
  const testsOf = (more) =>
    `import { expect, test } from 'vitest';\nimport * as f from './f';\ntest('old', () => {\n  expect(f.one()).toBe(1);\n  ${more}`;
  const ONE = 'export const one = () => 1;\n';
  const box = project({
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions: { module: 'preserve', skipLibCheck: true, types: [] } },
    'vitest.config.mjs':
      "export default { test: { typecheck: { enabled: true, include: ['*.test.ts'] } } };\n",
    'f.ts': ONE,
    'f.test.ts': testsOf('});\n'),
  });
  apply(box, {
    'f.ts': `${ONE}export const two = () => 2;\n`,
    'f.test.ts': testsOf("});\ntest('fresh', () => {\n  expect(f.two()).toBeDefined();\n});\n"),
  });
  const { json } = await box.cli(['prove', '--check', 'vitest run', '--json']);
  expect(json, json.why).toMatchObject({
    standing: 'checked',
    findings: [{ kind: 'hollow', test: 'fresh' }],
  });
});
