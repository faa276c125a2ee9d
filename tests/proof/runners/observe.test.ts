import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { throughShims } from '../../../src/proof/runners/shims.ts';
import { programs, project } from '../../support/runners.ts';
import { pluginRoot } from '../../support/sandbox.ts';
import { holds, soupOf } from '../../support/seeded.ts';

test('a command cannot tell the client, a terminal and CI apart', async () => {
  const box = project({});
  Object.assign(box.env, {
    CLAUDECODE: '1',
    FORCE_COLOR: '1',
    GITHUB_ACTIONS: 'true',
    CI: '0',
    OWN: 'kept',
  });
  const { output } = await box.check('echo "$CLAUDECODE$FORCE_COLOR$GITHUB_ACTIONS$CI $OWN"');
  expect(output).toBe('true kept');
});

test('the report stays out of JSON, and nothing is left behind', async () => {
  const box = project({ 'a.test.js': "require('node:test')('one', () => {});" });
  const result = await box.check('node --test');
  expect(result.report.tests).toHaveLength(1);
  expect(JSON.parse(JSON.stringify(result))).not.toHaveProperty('report');
  expect(readdirSync(box.env.TMPDIR, { recursive: true }).join()).not.toContain('workflow-check');
  expect(box.git('status', '--porcelain')).toBe('');
});

test.each(['node node_modules/typescript/bin/tsc -w', 'node --watch a.js'])(
  '%s is stopped, and watch mode named as the cause',
  async (command) => {
    const box = project({
      'a.ts': '',
      'a.js': '',
      'tsconfig.json': {
        compilerOptions: { types: [], noEmit: true, lib: ['es5'] },
        files: ['a.ts'],
      },
    });
    expect(await box.check(command)).toMatchObject({
      passed: false,
      timedOut: false,
      ending: expect.stringContaining('watch mode'),
    });
  },
);

test.each([
  "head -c 100000000 /dev/zero | tr '\\0' x | fold",
  "head -c 100000000 /dev/zero | tr '\\0' x",
  "head -c 100000000 < <(yes 'ok 1 should be equal'); echo 1..1",
])('100 MB of output take less than 200 MB: %s', (command) => {
  const script = `const { runCheck } = await import(${JSON.stringify(join(pluginRoot, 'src/proof/run-check.ts'))});
    await runCheck(${JSON.stringify(command)}, '.', { env: process.env, timeoutSeconds: 150 });
    console.log(String(process.resourceUsage().maxRSS));`;
  const { project: cwd, env } = project({});
  const kilobytes = Number(execFileSync(programs.bun, ['-e', script], { cwd, env }));
  expect(kilobytes).toBeLessThan(200 * 1024);
});

test.each([
  ['A=1 .venv/bin/pytest -q', 'A=1 /r/by-path .venv/bin/pytest -q'],
  ["cd a && '/my tools/go' test", "cd a && /r/by-path '/my tools/go' test"],
  ['echo "a; /bin/go test" /bin/go >| bin/go', undefined],
  ['cat <<E\n/bin/go\nE', undefined],
])('only a program is sent through the shim: %s', (command, expected = command) => {
  expect(throughShims(command, '/r')).toBe(expected);
});

test('a command is never changed in any other way', () => {
  holds(
    soupOf('/bin/go', ' ', ';', '"', "'", '\\', '\n', 'A=', '&', '>', 'a'),
    (command) => throughShims(command, '/r').replaceAll('/r/by-path ', '') === command,
  );
});
