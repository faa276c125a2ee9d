import { expect, test } from 'vitest';
import { tasksOf } from '../../src/work/catalog/contents.ts';
import { selectWork } from '../../src/work/catalog/select.ts';
import { readBaseline } from '../../src/work/evidence/baseline.ts';
import { halfwayRun } from '../support/released.ts';

const statusIn = async (box) => (await box.cli(['status', '--tasks', '--json'])).json;
const statesIn = async (box) => (await statusIn(box)).boxes.map(({ state }) => state);

test('the plan and its evidence open whole, and are not rewritten', async () => {
  const box = halfwayRun();
  const { boxes, problems, active } = await statusIn(box);
  expect([problems, active, box.git('diff', '--stat')]).toEqual([[], true, '']);
  expect(boxes).toMatchObject([
    { state: 'proven', followed: ['no items'] },
    { state: 'checked', testChange: 'half of four is two', excusedTests: ['half of four'] },
    { state: 'started' },
  ]);
});

test('verifying comes to the same standings', async () => {
  const box = halfwayRun();
  expect((await box.cli(['verify'])).code).toBe(0);
  expect(await statesIn(box)).toEqual(['proven', 'checked', 'started']);
});

test("a started task's beginning is read, with the failure that was seen", () => {
  const work = selectWork(halfwayRun().host(), undefined);
  expect(readBaseline(work, tasksOf(work).tasks[2])).toMatchObject({
    started: true,
    failures: [{ check: 'node --test test/tax.test.js' }],
  });
});

test('the run goes on with its flags, and can be finished', async () => {
  const box = halfwayRun();
  expect((await box.cli(['next', '--json'])).json.tasks).toEqual(['P1.3']);
  box.write({
    'src/tax.js': 'export const tax = (x) => x * 0.2;\n',
    'test/tax.test.js': box
      .read('test/half.test.js')
      .replace('half(4), 2', 'tax(10), 2')
      .replaceAll('half', 'tax'),
  });
  const { proven, next } = (await box.cli(['task', 'done', 'P1.3', '--json'])).json;
  expect([proven, next.step]).toEqual([true, 'review']);
  const report = (await box.cli(['next'])).stdout;
  expect(report).toContain('3 of 3 tasks done (2 proven, 1 checked)');
  expect(report).toMatch(/Commits: .*total nothing as zero.*round halves down.*add tax/);
  expect(box.git('status', '--short')).toBe('');
});

test('the configuration, the lesson and the checkpoint open', async () => {
  const box = halfwayRun();
  expect((await box.cli(['config', 'validate'])).code).toBe(0);
  expect((await box.cli(['task', 'brief', 'P1.3'])).stdout).toContain('Prices are whole cents.');
  expect((await box.hook('SessionStart')).context).toContain('rounding up lost a cent');
});

test('the rescue can be restored', async () => {
  const box = halfwayRun();
  await box.cli(['rescue', 'restore']);
  expect(box.read('notes.txt')).toBe('unsaved thought\n');
});

test("a skill's examples still lead to it", async () => {
  const { context } = await halfwayRun().hook('UserPromptSubmit', {
    prompt: 'why is the basket a penny short',
  });
  expect(context).toContain('prices');
});
