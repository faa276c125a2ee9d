import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  apply,
  attempt,
  BUGGY,
  finish,
  PLAN_FILE,
  priceProject,
  TAX,
  TAXED,
  taskText,
  testsOf,
  WITH_TAX,
} from '../support/proof.ts';
import { pluginRoot, sandbox } from '../support/sandbox.ts';

const ONLY_AT_HOME = 'test "$PWD" = "$(cat "$HOME/place")" && node --test';
const copiesIn = (box) =>
  readdirSync(box.env.TMPDIR).filter((name) => name.startsWith('workflow-copy'));
const isAlive = (pid) =>
  existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
const SLOWLY = { timeout: 30_000 };

function homebound() {
  const box = priceProject({ check: ONLY_AT_HOME });
  box.write({ '~/place': box.project });
  return box;
}

test('a copy in which the check cannot pass proves nothing', async () => {
  const outcome = await attempt(homebound(), WITH_TAX);
  expect(outcome).toMatchObject({ standing: 'checked', why: expect.stringContaining('in a copy') });
});

test('there, a failure seen in the real tree does as well', async () => {
  const box = homebound();
  await box.cli(['task', 'start', 'P1.1']);
  apply(box, { 'test/price.test.js': WITH_TAX['test/price.test.js'] });
  expect((await attempt(box, WITH_TAX)).proven).toBe(true);
});

test('what one run leaves in the copy does not fail the next', async () => {
  const box = priceProject({ check: 'mkdir once && node --test' });
  apply(box, { 'src/price.js': `${BUGGY}// later\n` });
  expect((await finish(box)).standing).toBe('checked');
});

describe('in a project of thousands of files', () => {
  function large(check) {
    const filler = Array.from({ length: 2500 }, (_, n) => [
      `filler/${n % 50}/file-${n}.txt`,
      'a\n',
    ]);
    const box = priceProject({ check, ...Object.fromEntries(filler) });
    apply(box, { 'src/price.js': `${BUGGY}// later\n` });
    return box;
  }

  test.each([
    ['a new folder', 'mkdir once'],
    ['a removed file', 'rm filler/0/file-0.txt'],
    [
      'a change of the same size',
      'grep a filler/49/file-999.txt && echo b > filler/49/file-999.txt',
    ],
  ])('%s that one run leaves does not fail the next', async (_, mess) => {
    expect((await finish(large(`${mess} && node --test`))).why).toContain('also passes without');
  });

  test('honest work is proven, and the copy goes', async () => {
    const box = large('pwd >> "$HOME/places"; node --test');
    apply(box, WITH_TAX);
    expect((await finish(box)).proven).toBe(true);
    const places = box.read('~/places').trim().split('\n');
    await expect.poll(() => places.filter(existsSync), SLOWLY).toEqual([]);
  });
});

test("a workspace link leads to the copy's own package", async () => {
  const box = priceProject({
    files: [],
    'lib/package.json': { type: 'module', main: 'a.js' },
    'lib/a.js': '',
  });
  mkdirSync(box.path('node_modules/@app'), { recursive: true });
  symlinkSync('../../lib', box.path('node_modules/@app/lib'));
  const outcome = await attempt(box, {
    'lib/a.js': TAX,
    'test/a.test.js': testsOf('@app/lib', TAXED),
  });
  expect(outcome.proven, outcome.why).toBe(true);
});

test("a check in the copy writes through no link into the user's files", async () => {
  const targets = [
    'node_modules/self/notes',
    'node_modules/../notes',
    'absolute',
    'ignored',
    'dist/out',
  ];
  const writes = targets.map((path) => `echo spoilt > ${path}`).join(' && ');
  const box = priceProject({
    check: `${writes} && node --test`,
    notes: 'mine',
    '.gitignore': 'node_modules\nignored\ndist\n',
  });
  box.write({ 'node_modules/x/index.js': '', 'dist/out': 'built' });
  symlinkSync('..', box.path('node_modules/self'));
  for (const name of ['absolute', 'ignored']) symlinkSync(box.path('notes'), box.path(name));
  box.commit('chore: links');
  apply(box, WITH_TAX);
  expect((await finish(box)).proven).toBe(true);
  expect([box.read('notes'), box.read('dist/out')]).toEqual(['mine', 'built']);
});

test('the copy is gone afterwards, with a server that its check detached', async () => {
  const box = priceProject({
    check: 'setsid sleep 300 >/dev/null 2>&1 & echo $! >> "$HOME/pids"; node --test',
  });
  apply(box, WITH_TAX);
  expect((await finish(box)).proven).toBe(true);
  expect(copiesIn(box)).toEqual([]);
  await expect
    .poll(() => box.read('~/pids').trim().split('\n').filter(isAlive), SLOWLY)
    .toEqual([]);
});

test('the copy and its check are gone after a kill', async () => {
  const box = priceProject({ check: 'echo $$ > "$HOME/pid"; sleep 300' });
  apply(box, WITH_TAX);
  const cli = spawn(join(pluginRoot, 'bin/workflow'), ['task', 'done', 'P1.1'], {
    cwd: box.project,
    env: box.env,
  });
  await expect.poll(() => box.exists('~/pid') && box.read('~/pid'), SLOWLY).toMatch(/\d\n/);
  expect(copiesIn(box)).toHaveLength(1);
  cli.kill('SIGKILL');
  await expect
    .poll(() => [isAlive(box.read('~/pid').trim()), copiesIn(box)], SLOWLY)
    .toEqual([false, []]);
});

test('work in a submodule is proven, and goes stale like any other', async () => {
  const library = sandbox({ 'src/a.txt': 'old' });
  const box = sandbox({ [PLAN_FILE]: taskText('P1.1', 'grep new lib/src/a.txt', ['lib/src']) });
  box.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', library.project, 'lib');
  box.commit('chore: add the library');
  apply(box, { 'lib/src/a.txt': 'new' });
  expect((await finish(box)).proven).toBe(true);
  apply(box, { 'lib/src/b.txt': '' });
  expect((await box.cli(['status', '--json'])).json.tasks).toMatchObject({ proven: 0, stale: 1 });
});
