import { expect, test } from 'vitest';
import { lineOf } from '../../src/view/line.ts';
import { PLAN_FILE } from '../support/proof.ts';
import { plannedWork, workUnderWay } from './scene.ts';

async function lineIn(box) {
  const { work } = (await box.cli(['board', '--json'])).json;
  return (columns = 120) =>
    lineOf(work, columns)
      .map(({ text }) => text)
      .join('');
}

test('the line shortens its bar, then its words, to keep the task in sight', async () => {
  const line = await lineIn(await workUnderWay());
  expect([120, 70, 55].map((columns) => line(columns).split(' Add tax')[0])).toEqual([
    'price █████░░░░░ 2/4  1 proven, 1 checked, 1 blocked  ✗ P2.2',
    'price ██░░░ 2/4  1 proven, 1 checked, 1 blocked  ✗ P2.2',
    'price ██░░░ 2/4  ✓1 ○1 !1  ✗ P2.2',
  ]);
});

test('with no task started, it names the next', async () => {
  const line = await lineIn(await plannedWork());
  expect(line()).toBe('price ░░░░░░░░░░ 0/4  next P1.1 Total an empty basket as zero');
});

test('of several started tasks, it names the first and counts the rest', async () => {
  const box = await plannedWork();
  for (const id of ['P1.2', 'P2.1']) await box.cli(['task', 'start', id]);
  expect((await lineIn(box))()).toMatch(/ {2}▸ P1\.2 \+1 Tidy the notes$/);
});

test.each([
  ['is finished', '- [x] One\n', 'price ██████████ 1/1  1 unproven  complete'],
  ['has no tasks', '# price\n', 'price  no tasks yet'],
  ['is nearly finished', `${'- [x] One\n'.repeat(99)}- [ ] Last\n`, 'price █████████░ 99/100'],
])('for work that %s', async (_, plan, start) => {
  const line = await lineIn(await plannedWork({ [PLAN_FILE]: plan }));
  expect(line().slice(0, start.length)).toBe(start);
});
