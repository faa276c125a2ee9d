import { randomBytes } from 'node:crypto';
import { rmSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openStore } from '../../../src/git/snapshots/store.ts';
import { differences, isWhole, snapshot } from '../../../src/git/snapshots/trees.ts';
import { dropObjects, storedObjects } from '../../../src/git/snapshots/upkeep.ts';
import { boundStore } from '../../../src/work/evidence/space.ts';
import { ONE, shop } from '../../support/driver.ts';

const storeOf = (box) => openStore(box.project, box.env);
const megabytesIn = (box) =>
  storedObjects(storeOf(box)).reduce((sum, { bytes }) => sum + bytes, 0) / 2 ** 20;
const noise = (megabytes) => randomBytes(megabytes * 2 ** 20);

test('a task that began on staged work keeps its beginning through git gc', async () => {
  const box = shop(ONE);
  box.write({ 'a.txt': 'half\n' });
  box.git('add', 'a.txt');
  const staged = box.git('rev-parse', ':a.txt');
  await box.call('task', 'start', 'P1.1');
  box.write({ 'a.txt': 'done\n' });
  box.git('add', 'a.txt');
  box.git('gc', '-q', '--prune=now');
  expect((await box.finish('P1.1', 'a')).proven).toBe(true);
  const { proof } = JSON.parse(box.read('plans/shop/evidence/P1.1.json'));
  expect(proof.change['a.txt'][0]).toBe(`100644 ${staged}`);
});

test('a large untracked file is not stored, and the copy has its own', async () => {
  const writeInCopy = '[ . -ef ~/../project ] || echo more >> dump.bin';
  const box = shop(
    '- [ ] [P1.1] Write a\n  - files: `a.txt`, `test.sh`\n  - check: `sh test.sh`\n',
  );
  const dump = noise(3).toString('hex');
  box.write({ 'dump.bin': dump });
  await box.call('task', 'start', 'P1.1');
  box.write({
    'test.sh': `${writeInCopy}\ngrep -q '^[0-9a-f]\\{9\\}' dump.bin && grep -q done a.txt\n`,
  });
  expect((await box.finish('P1.1', 'a')).proven).toBe(true);
  expect([box.read('dump.bin') === dump, megabytesIn(box) < 0.5]).toEqual([true, true]);
});

test('a large file that a task lists is committed with it', async () => {
  const box = shop(ONE.replace('`a.txt`', '`a.txt`, `words.txt`'));
  await box.next();
  box.write({ 'words.txt': 'word\n'.repeat(900_000) });
  await box.finish('P1.1', 'a');
  expect(box.committed()).toEqual(['a.txt', 'words.txt']);
});

test('archiving frees what the work stored, and keeps what its run skipped', async () => {
  const box = shop(ONE);
  box.write({ 'photo.bin': noise(1) });
  await box.next('--skip', 'make slow');
  await box.finish('P1.1', 'a');
  expect(megabytesIn(box)).toBeGreaterThan(1);
  await box.call('archive');
  expect(megabytesIn(box)).toBe(0);
  expect((await box.call('status', 'shop', '--json')).json.caveats.skipped).toEqual(['make slow']);
});

test('over its budget, the store keeps only what a task needs', async () => {
  const box = shop(ONE);
  box.write({ 'notes.txt': 'mine\n' });
  await box.call('task', 'start', 'P1.1');
  const store = storeOf(box);
  const start = snapshot(store, (file) => file.endsWith('.started'));
  box.git('config', 'core.compression', '0');
  box.write({ 'dump.bin': Buffer.alloc(65 * 2 ** 20) });
  snapshot(store);
  const anHourAgo = Date.now() / 1000 - 3600;
  for (const { file } of storedObjects(store)) utimesSync(file, anHourAgo, anHourAgo);
  boundStore(store);
  expect([megabytesIn(box) < 1, isWhole(store, start)]).toEqual([true, true]);
});

test('thousands of small files are stored in one pack, which shrinks to what is needed', async () => {
  const box = shop(ONE);
  for (let file = 0; file < 1100; file++) box.write({ [`out/${file}`]: `${file}\n` });
  await box.call('task', 'start', 'P1.1');
  const store = storeOf(box);
  expect(storedObjects(store)).toHaveLength(1);
  expect((await box.finish('P1.1', 'a')).proven).toBe(true);

  const few = snapshot(store, (file) => /out\/\d\d/.test(file));
  dropObjects(store, storedObjects(store), [few]);
  expect(storedObjects(store).flatMap(({ ids }) => ids).length).toBeLessThan(30);
  expect(isWhole(store, few)).toBe(true);
});

test('a tree that has lost a file is not whole, also beside a fresh snapshot', () => {
  const box = shop(ONE);
  const store = storeOf(box);
  const [old, fresh] = ['old', 'new'].map((text) => {
    box.write({ 'deep/notes.txt': text });
    return snapshot(store);
  });
  expect(isWhole(store, old, fresh)).toBe(true);
  const blob = differences(store, old, fresh)[0].before.split(' ')[1];
  rmSync(storedObjects(store).find(({ ids }) => ids.includes(blob)).file);
  expect([isWhole(store, old, fresh), isWhole(store, old)]).toEqual([false, false]);
});

test.each([
  ['lists its files', ONE],
  ['lists none', ONE.replace(/.*files:.*\n/, '')],
])('a heap of new files is no part of a task that %s', async (_, plan) => {
  const box = shop(plan, { 'src/old.js': '' });
  await box.call('task', 'start', 'P1.1');
  for (let file = 0; file < 600; file++) box.write({ [`src/out/${file % 9}/${file}.js`]: '1;\n' });
  box.write({ 'src/helper.js': '2;\n' });
  expect((await box.finish('P1.1', 'a')).proven).toBe(true);
  const { change, outside } = JSON.parse(box.read('plans/shop/evidence/P1.1.json')).proof;
  expect(Object.keys({ ...change, ...outside })).toEqual(['a.txt', 'src/helper.js']);
});
