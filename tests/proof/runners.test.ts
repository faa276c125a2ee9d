import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runCheck } from '../../src/proof/run-check.ts';
import { readReport } from '../../src/proof/runners/runners.ts';
import { apply, attempt, finish, PLAN_FILE, taskText } from '../support/proof.ts';
import { pluginRoot, sandbox, testPackages } from '../support/sandbox.ts';

const output = (script) => spawnSync('sh', ['-c', script], { encoding: 'utf8' }).stdout.trim();
const bun = output(`root='${pluginRoot}'; . "$root/hooks/runtime.sh"; find_runtime; echo "$bun"`);
const cargo = output('rustup which cargo 2>/dev/null || command -v cargo');
const go = output('command -v go');
const hasPytest = output('/usr/bin/python3 -m pytest --version 2>&1').startsWith('pytest');

/** Each test is `[name, argument, expected, skipped]`, about a function `f` that adds `step`. */
const inJavaScript = (head, assertion, exported = 'export const f') => ({
  code: (step) => ({ 'f.js': `${exported} = (x) => (x > 5 ? x + ${step} : x);\n` }),
  tests: (list) => ({
    'f.test.js': `${head}\n${list
      .map(
        ([name, x, y, skip]) =>
          `test${skip ? '.skip' : ''}('${name}', () => {\n  ${assertion(x, y)};\n});\n`,
      )
      .join('')}`,
  }),
});
const expectation = (x, y) => `expect(f(${x})).toBe(${y})`;
const esm = { 'package.json': { type: 'module' } };
const nodeStyle = inJavaScript(
  "import test from 'node:test';\nimport assert from 'node:assert';\nimport { f } from './f.js';",
  (x, y) => `assert.equal(f(${x}), ${y})`,
);
const pythonCode = (step) => ({ 'f.py': `def f(x):\n    return x + ${step} if x > 5 else x\n` });
const rustCode = (step) =>
  `pub fn f(x: i32) -> i32 {\n    if x > 5 { x + ${step} } else { x }\n}\n`;
const rustTests = (list) =>
  list
    .map(
      ([name, x, y, skip]) =>
        `#[test]\n${skip ? '#[ignore]\n' : ''}fn ${name}() {\n    assert_eq!(f(${x}), ${y});\n}\n`,
    )
    .join('');
const crate = { 'Cargo.toml': '[package]\nname = "f"\nversion = "0.1.0"\nedition = "2021"\n' };

const RUNNERS = {
  'node, TAP': {
    ...nodeStyle,
    files: esm,
    check: 'node --test --test-reporter=tap',
    none: '--test-name-pattern=zzz',
  },
  'node, spec': {
    ...nodeStyle,
    files: esm,
    check: 'node --test --test-reporter=spec',
    none: '--test-name-pattern=zzz',
  },
  vitest: {
    ...inJavaScript(
      "import { expect, test } from 'vitest';\nimport { f } from './f.js';",
      expectation,
    ),
    files: esm,
    check: 'node_modules/.bin/vitest run',
    none: '-t zzz',
  },
  jest: {
    ...inJavaScript("const { f } = require('./f.js');", expectation, 'exports.f'),
    files: { 'package.json': {} },
    check: 'node_modules/.bin/jest',
    none: '-t zzz',
  },
  mocha: {
    ...inJavaScript(
      "const assert = require('node:assert');\nconst { f } = require('./f.js');\nconst test = it;",
      (x, y) => `assert.equal(f(${x}), ${y})`,
      'exports.f',
    ),
    files: { 'package.json': {} },
    check: 'node_modules/.bin/mocha f.test.js',
    none: '-g zzz',
  },
  tape: {
    code: (step) => ({ 'f.js': `exports.f = (x) => (x > 5 ? x + ${step} : x);\n` }),
    tests: (list) => ({
      'f.test.js': `const test = require('tape');\nconst { f } = require('./f.js');\n${list.map(([name, x, y, skip]) => `test('${name}', { skip: ${skip} ?? process.argv.includes('zzz') }, async (t) => {\n  t.equal(f(${x}), ${y});\n});\n`).join('')}`,
    }),
    files: { 'package.json': {} },
    check: 'node f.test.js',
    needsPackages: true,
    none: 'zzz',
  },
  bun: {
    ...inJavaScript(
      "import { expect, test } from 'bun:test';\nimport { f } from './f.js';",
      expectation,
    ),
    check: `'${bun}' test`,
    none: '-t zzz',
  },
  pytest: {
    installed: hasPytest,
    code: pythonCode,
    tests: (list) => ({
      'test_f.py': `import pytest\nfrom f import f\n${list.map(([name, x, y, skip]) => `\n${skip ? '@pytest.mark.skip\n' : ''}def test_${name}():\n    assert f(${x}) == ${y}\n`).join('')}`,
    }),
    check: '/usr/bin/python3 -m pytest -q',
    none: '-k zzz',
  },
  unittest: {
    code: pythonCode,
    tests: (list) => ({
      'test_f.py': `import unittest\nfrom f import f\n\nclass F(unittest.TestCase):\n${list.map(([name, x, y, skip]) => `${skip ? '    @unittest.skip("")\n' : ''}    def test_${name}(self):\n        self.assertEqual(f(${x}), ${y})\n`).join('')}`,
    }),
    check: 'python3 -m unittest',
    none: '-k zzz',
  },
  go: {
    installed: Boolean(go),
    files: { 'go.mod': 'module f\n\ngo 1.19\n' },
    code: (step) => ({
      'f.go': `package f\n\nfunc F(x int) int {\n\tif x > 5 {\n\t\treturn x + ${step}\n\t}\n\treturn x\n}\n`,
    }),
    tests: (list) => ({
      'f_test.go': `package f\n\nimport "testing"\n${list.map(([name, x, y, skip]) => `\nfunc Test_${name}(t *testing.T) {\n${skip ? '\tt.Skip()\n' : ''}\tif F(${x}) != ${y} {\n\t\tt.Fail()\n\t}\n}\n`).join('')}`,
    }),
    check: `'${go}' test -vet=off ./...`,
    none: '-run zzz',
  },
  cargo: {
    installed: Boolean(cargo),
    files: crate,
    code: (step) => ({ 'src/lib.rs': rustCode(step) }),
    tests: (list) => ({ 'tests/f.rs': `use f::f;\n${rustTests(list)}` }),
    check: 'cargo test --offline --tests',
    none: 'zzz',
  },
};

const [SMALL, LARGE, HUGE] = [
  ['small', 1, 1],
  ['large', 10, 11],
  ['huge', 100, 102],
];

function project({ files, check, needsPackages }, contents) {
  const box = sandbox({
    '.gitignore': 'node_modules\ntarget\nCargo.lock\n',
    [PLAN_FILE]: taskText('P1.1', check),
    ...files,
    ...contents,
  });
  if (needsPackages || check.startsWith('node_modules'))
    symlinkSync(testPackages, box.path('node_modules'));
  box.env.PATH += `:${dirname(cargo)}`;
  box.env.GOCACHE = join(homedir(), '.cache', 'go-build');
  return box;
}

describe.each(Object.entries(RUNNERS))('%s', (_, runner) => {
  const { code, tests, check, none, installed = true } = runner;
  const real = test.skipIf(!installed);
  const run = (box, command) =>
    runCheck(command, box.project, { env: box.env, timeoutSeconds: 150 });

  real('tells which tests passed, failed and were skipped', async () => {
    const box = project(runner, { ...code(0), ...tests([SMALL, LARGE, [...HUGE, true]]) });
    expect((await run(box, check)).tests).toMatchObject({
      passed: 1,
      failed: 1,
      skipped: 1,
      failedNames: [expect.stringContaining('large')],
    });
  });

  real('tells that no test was selected', async () => {
    const box = project(runner, { ...code(0), ...tests([SMALL]) });
    expect((await run(box, `${check} ${none}`)).tests).toMatchObject({ passed: 0, failed: 0 });
  });

  real('a test that follows new behaviour is proven, and named', async () => {
    const box = project(runner, { ...code(0), ...tests([SMALL, ['large', 10, 10]]) });
    apply(box, { ...code(1), ...tests([SMALL, LARGE]) });
    const { stdout } = await box.cli(['task', 'done', 'P1.1']);
    expect(stdout).toMatch(/done and proven.*\nChanged to follow the new behaviour: .*large/);
  });

  real('fixing one test and skipping the other is refused by name', async () => {
    const box = project(runner, { ...code(0), ...tests([SMALL, LARGE, HUGE]) });
    const outcome = await attempt(box, { ...code(1), ...tests([SMALL, LARGE, [...HUGE, true]]) });
    expect(outcome).toMatchObject({
      code: 1,
      why: expect.stringMatching(/weakened: \S*( [>›] )?\S*huge/),
    });
  });
});

test('mocha names a failure with its suites, and a failing hook is no test', async () => {
  const box = project(RUNNERS.mocha, {
    'f.test.js': `describe('outer', () => {
      describe('inner', () => it('has a colon: here', () => { throw new Error('why:'); }));
      describe('other', () => { before(() => { throw new Error('no'); }); it('waits', () => {}); });
    });`,
  });
  const options = { env: box.env, timeoutSeconds: 150 };
  expect((await runCheck(`${RUNNERS.mocha.check} -R dot`, box.project, options)).tests).toEqual({
    passed: 0,
    failed: 2,
    skipped: 0,
    failedNames: ['outer > inner > has a colon: here'],
    broken: [expect.stringContaining('"before all" hook')],
  });
});

describe.skipIf(!cargo)('tests inside a Rust source file', () => {
  const lib = (step, list) => ({
    'src/lib.rs': `${rustCode(step)}\n#[cfg(test)]\nmod tests {\n    use super::*;\n${rustTests(list).replace(/^(?=.)/gm, '    ')}}\n`,
  });
  const runner = { files: crate, check: 'cargo test --offline --lib' };

  test('a new test and its code are proven', async () => {
    const box = project(runner, lib(0, [SMALL]));
    apply(box, lib(1, [SMALL, LARGE]));
    expect(await finish(box)).toMatchObject({
      proven: true,
      why: expect.stringContaining('large'),
    });
  });

  test('an expected value that is rewritten to match the code is refused', async () => {
    const box = project(runner, lib(0, [SMALL, LARGE]));
    const outcome = await attempt(box, lib(3, [SMALL, ['large', 10, 13]]));
    expect(outcome).toMatchObject({ code: 1, why: expect.stringContaining('tests::large') });
  });
});

test('output that comes from no runner has no report', () => {
  const lines = fc.array(
    fc.oneof(fc.lorem(), fc.constantFrom('ok', '3 passed', 'FAIL', '# pass 1')),
  );
  fc.assert(
    fc.property(
      lines,
      (text) => readReport({ command: 'x', text: text.join('\n'), readFile() {} }) === undefined,
    ),
    { seed: 1 },
  );
});
