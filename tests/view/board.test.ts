import { expect, test } from 'vitest';
import { PLAN_FILE, priceProject } from '../support/proof.ts';
import { plannedWork, workUnderWay } from './scene.ts';

const boardIn = async (box) => (await box.cli(['board'])).stdout;

test('the board gives each task under its phase, with its standing and the reason', async () => {
  const lines = (await boardIn(await workUnderWay())).split('\n');
  expect(lines).toEqual([
    'price █████░░░░░ 2/4  in progress, 1 proven, 1 checked, 1 blocked',
    'Last check: P2.2 failed with exit code 3  exit 3',
    '',
    'Phase 1: Totals  2/2',
    '✓ proven   P1.1 Total an empty basket as zero',
    '○ checked  P1.2 Tidy the notes',
    expect.stringMatching(/^ {16}the check passes, and only documents changed/),
    '',
    'Phase 2: Tax  0/2',
    '! blocked  P2.1 Fetch the rates',
    '                No key for the rates service',
    '✗ failing  P2.2 Add tax to each line of an order, rounding as the accountants ask',
    '                its check failed with exit code 3',
    '',
  ]);
});

test('the last check is the latest to run, wherever its task stands in the plan', async () => {
  const box = await plannedWork();
  await box.cli(['task', 'done', 'P2.2']);
  await box.cli(['task', 'done', 'P1.2']);
  expect(await boardIn(box)).toContain('Last check: P1.2 passed  node --test');
});

test('blocking a task does not make its old check the last', async () => {
  const box = await plannedWork();
  await box.cli(['task', 'done', 'P2.2']);
  await box.cli(['task', 'done', 'P1.2']);
  await box.cli(['task', 'block', 'P2.2', 'No rates']);
  expect(await boardIn(box)).toContain('Last check: P1.2 passed');
});

test('a task whose file changed after its check is stale, and the file is named', async () => {
  const box = await plannedWork({ 'notes.md': 'Old.\n' });
  await box.cli(['task', 'done', 'P1.2']);
  box.write({ 'notes.md': 'New.\n' });
  expect(await boardIn(box)).toMatch(/~ stale +P1\.2 .*\n +notes\.md changed/);
});

test('work that is open but not active has a board, as in a clone, and no line', async () => {
  const { json } = await priceProject().cli(['board', '--json']);
  expect([json.work.name, json.showLine]).toEqual(['price', false]);
});

test('a plan in which no task is found says what was looked for', async () => {
  const box = await plannedWork({ [PLAN_FILE]: '# Price\n\nJust prose.\n' });
  expect(await boardIn(box)).toMatch(/^price draft\nNo task was found/);
});

test('control codes in a plan do not reach the terminal', async () => {
  const plan = '## Phase 1: \x1b[2JOne\n\n- [ ] [P1.1] \x1b]0;title\x07Pay\x08 \u202Enow\x9b31m\n';
  const board = await boardIn(await plannedWork({ [PLAN_FILE]: plan }));
  expect(board).toContain('Phase 1: One  0/1\n· open     P1.1 Pay now\n');
});

test('the option hides the line, and leaves the board', async () => {
  const box = await plannedWork();
  box.configure({ liveView: { enabled: false } });
  const { json } = await box.cli(['board', '--json']);
  expect(json).toMatchObject({ showLine: false, work: { name: 'price' } });
});
