import { describe, expect, test } from 'vitest';
import { ONE, PLAN, shop, task } from '../support/driver.ts';

const TILL = 'plans/till/tasks.md';
const callsAs =
  (box, session) =>
  (...args) =>
    box.cli(args, { env: { CLAUDE_CODE_SESSION_ID: session } });
const workOf = async (call) => (await call('status', '--json')).json.name;

describe('two conversations in one checkout', () => {
  async function both() {
    const box = shop(ONE, { [TILL]: task('P1.1', 'b') });
    const [first, second] = [callsAs(box, 'first'), callsAs(box, 'second')];
    await first('work', 'shop');
    await second('work', 'till');
    return { box, first, second };
  }

  test('each keeps its own work for tasks, checkpoints and restored context', async () => {
    const { box, first } = await both();
    box.write({ 'a.txt': 'done\n' });
    await first('task', 'done', 'P1.1');
    await first('checkpoint', 'Next: Sweep up');
    expect([box.read(PLAN).includes('[x]'), box.read(TILL).includes('[x]')]).toEqual([true, false]);
    const { context } = await box.hook('SessionStart', { session_id: 'first', source: 'compact' });
    expect(context).toMatch(/Active work: shop[\s\S]*Sweep up/);
  });

  test('a slash command goes on with the work of its own conversation', async () => {
    const { box, first } = await both();
    const typed = { session_id: 'first', command_name: 'workflow:continue', command_args: '' };
    expect((await box.hook('UserPromptExpansion', typed)).context).toContain('a.txt');
    expect((await first('next', '--json')).json.text).toContain('Write a');
  });

  test('a terminal gets the latest, and a new conversation stays with what it was told', async () => {
    const { box, first } = await both();
    expect((await box.hook('SessionStart', { session_id: 'third' })).context).toContain(
      'work: till',
    );
    await first('work', 'shop');
    expect(await workOf((...args) => box.cli(args))).toBe('shop');
    expect(await workOf(callsAs(box, 'third'))).toBe('till');
  });

  test("one that clears its work neither takes nor loses the other's", async () => {
    const { first, second } = await both();
    await first('work', '--clear');
    expect((await first('task', 'start', 'P1.1')).stderr).toContain('No work is active');
    expect(await workOf(second)).toBe('till');
  });
});

test('on another branch, the active work is said to be on its own', async () => {
  const box = shop(ONE, {}, { branch: 'feat/till' });
  await box.cli(['new', 'till']);
  box.commit('docs: plan the till');
  box.git('switch', '-q', 'main');
  const sentence = 'The active work, till, is not on this branch. It is on feat/till.';
  expect((await box.hook('SessionStart')).context).toContain(sentence);
  expect((await box.cli(['task', 'start', 'P1.1'])).stderr).toContain(sentence);
});

describe('conflict markers in a task list', () => {
  const CONFLICT = `<<<<<<< HEAD\n${ONE}=======\n${task('P1.1', 'b')}>>>>>>> feat/b\n`;

  test('are named, and no task is read', async () => {
    const { code, stderr } = await shop(CONFLICT).cli(['status']);
    expect([code, stderr]).toEqual([1, expect.stringContaining('conflict markers, from line 3')]);
  });

  test('are only an example inside a code block', async () => {
    const box = shop(`${ONE}\n\`\`\`\n${CONFLICT}\`\`\`\n`);
    expect((await box.cli(['status', '--json'])).json.tasks.total).toBe(1);
  });
});
