import { expect, test } from 'vitest';
import { releasedWork } from '../support/released.ts';

const statesIn = async (box) =>
  (await box.cli(['status', '--tasks', '--json'])).json.boxes.map(({ state }) => state);

test('evidence keeps its standing, also through verify', async () => {
  const box = releasedWork();
  expect(await statesIn(box)).toEqual(['proven', 'started', 'blocked']);
  expect((await box.cli(['verify'])).code).toBe(0);
  expect(await statesIn(box)).toEqual(['proven', 'started', 'blocked']);
});

test('a task that it started can be finished and proven', async () => {
  const box = releasedWork();
  box.write({ 'b.txt': 'two' });
  expect((await box.cli(['task', 'done', 'P1.2', '--json'])).json.proven).toBe(true);
});

test('the active work, its checkpoint and its answers open whole', async () => {
  const box = releasedWork();
  expect((await box.hook('SessionStart')).context).toMatch(
    /Active work: stored[\s\S]*a timer leaked/,
  );
  expect((await box.cli(['answer', 'list'])).stdout).toBe('1. Per key?\n   Yes.\n');
});

test('the configuration is valid', async () => {
  expect((await releasedWork().cli(['config', 'validate'])).code).toBe(0);
});
