import { spawnSync } from 'node:child_process';
import { mkdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withLock } from '../../src/io/lock.ts';
import { pluginRoot, sandbox, start } from '../support/sandbox.ts';

/** As in a sandbox or container: the program is process 1, and sees no other. */
const ISOLATED = ['--user', '--map-root-user', '--pid', '--fork', '--mount-proc'];
const canIsolate = spawnSync('unshare', [...ISOLATED, 'true']).status === 0;

function withScript(action) {
  const source = `import { readFileSync, writeFileSync } from 'node:fs';
    import { withLock } from ${JSON.stringify(join(pluginRoot, 'src/io/lock.ts'))};
    withLock('lock', () => { ${action} });`;
  const box = sandbox({ 'script.ts': source, count: '0' }, { branch: false });
  const command = [...ISOLATED, 'sh', join(pluginRoot, 'scripts/bun.sh'), 'script.ts'];
  return { box, runIsolated: () => start('unshare', command, { cwd: box.project, env: box.env }) };
}

test.runIf(canIsolate)('processes that cannot see one another still take turns', async () => {
  const { box, runIsolated } = withScript(
    "const old = Number(readFileSync('count')); Bun.sleepSync(50); writeFileSync('count', String(old + 1));",
  );
  const runs = await Promise.all(Array.from({ length: 8 }, runIsolated));
  expect(runs.map(({ stderr }) => stderr).join('')).toBe('');
  expect(box.read('count')).toBe('8');
});

test('the lock of an owner that cannot be seen is taken over once it is old', () => {
  const box = sandbox({ 'lock/1-elsewhere': '' }, { branch: false });
  utimesSync(box.path('lock/1-elsewhere'), 0, 0);
  expect(withLock(box.path('lock'), () => 'ran')).toBe('ran');
  expect(box.exists('lock')).toBe(false);
});

test('a lock that was left empty is taken over', () => {
  const box = sandbox({}, { branch: false });
  mkdirSync(box.path('lock'));
  expect(withLock(box.path('lock'), () => 'ran')).toBe('ran');
});
