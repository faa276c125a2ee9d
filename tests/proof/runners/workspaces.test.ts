import { mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { programs, project, rowsOf } from '../../support/runners.ts';

const member = (name, script) => ({ name, version: '1.0.0', scripts: { test: script } });
const FILES = {
  'package.json': { name: 'all', private: true, workspaces: ['packages/*'] },
  'pnpm-workspace.yaml': 'packages:\n  - packages/*\nverifyDepsBeforeRun: false\n',
  'turbo.json': { tasks: { test: {} } },
  'nx.json': { targetDefaults: { test: { cache: true } } },
  Makefile: 'test: a b c\na b c:\n\tcd packages/$@ && npm test\n',
  'packages/a/package.json': member('a', 'mocha -R dot a.test.js'),
  'packages/a/a.test.js': "it('same name', () => { throw new Error('no'); });\n",
  'packages/b/package.json': member('b', 'NODE_OPTIONS=--no-warnings node --test'),
  'packages/b/b.test.js': "require('node:test')('same name', () => {});\n",
  'packages/c/package.json': member('c', 'PYTHONPATH=. python3 -m unittest'),
  'packages/c/test_c.py':
    'import unittest\nclass C(unittest.TestCase):\n    def test_c(self): pass\n',
};
const ROWS = [
  'packages/a/a.test.js | same name | error',
  'packages/b/b.test.js | same name | passed',
  'packages/c/test_c.py | C > test_c | passed',
];

function workspace(command) {
  const box = project(FILES, { linksPackages: false });
  if (command.startsWith('turbo'))
    box.write({
      'package.json': { ...FILES['package.json'], packageManager: 'npm@10.0.0' },
      'package-lock.json': { lockfileVersion: 3, packages: {} },
    });
  if (command.includes('nx')) {
    mkdirSync(box.path('node_modules/.bin'), { recursive: true });
    symlinkSync(programs.nx, box.path('node_modules/.bin/nx'));
    symlinkSync(
      realpathSync(programs.nx).replace(/(.*\/node_modules\/nx)\/.*/, '$1'),
      box.path('node_modules/nx'),
    );
  }
  box.write({ '.gitignore': 'node_modules\n.turbo\n.nx\n' });
  return box;
}

describe.each([
  ['npm test --workspaces', true],
  ['pnpm -r --workspace-concurrency=1 test', true],
  ['turbo run test --env-mode=strict --concurrency=1', true],
  ['node_modules/.bin/nx run-many -t test', programs.nx],
  ['make test', programs.make],
])('%s', (command, installed) => {
  test.skipIf(!installed)(
    'reports every package, after one has failed and on a second run',
    async () => {
      const box = workspace(command);
      for (const result of [await box.check(command), await box.check(command)]) {
        expect(rowsOf(result), result.output).toEqual(ROWS);
        expect(result.passed).toBe(false);
      }
    },
  );

  test.skipIf(!installed)('a package with no wanted test does not fail', async () => {
    const result = await workspace(command).check(command, { only: ['packages/b/b.test.js'] });
    expect(rowsOf(result), result.output).toEqual([ROWS[1]]);
    expect(result.passed).toBe(true);
  });
});

test("a project's own bun is heard through npm", async () => {
  const box = project(
    {
      'package.json': member('a', 'bun test'),
      'a.test.js': "describe('outer', () => describe('inner', () => test('deep', () => {})));\n",
    },
    { linksPackages: false },
  );
  mkdirSync(box.path('node_modules/.bin'), { recursive: true });
  symlinkSync(programs.bun, box.path('node_modules/.bin/bun'));
  expect(rowsOf(await box.check('npm test'))).toEqual([
    'a.test.js | outer > inner > deep | passed',
  ]);
});
