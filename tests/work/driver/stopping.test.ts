import { describe, expect, test } from 'vitest';
import { isAskingSomething } from '../../../src/client/last-message.ts';
import { shop, TWO_PHASES, task } from '../../support/driver.ts';

const BACKGROUND = { background_tasks: [{ type: 'subagent', status: 'running' }] };
const QUESTION = { last_assistant_message: 'Should prices include tax?' };

async function running(flags, tasks, files) {
  const box = shop(tasks, files);
  await box.next(...flags);
  return box;
}

describe('with --auto', () => {
  test('it keeps going while each round finishes a task', async () => {
    const box = await running(['--auto']);
    for (const [id, name] of [
      ['P1.1', 'a'],
      ['P1.2', 'b'],
      ['P1.3', 'c'],
    ]) {
      expect((await box.stop({ stop_hook_active: true })).context).toContain(`${id} is still open`);
      await box.finish(id, name);
    }
    expect((await box.stop()).raw).toBeUndefined();
  });

  test('it lets go after two rounds without progress, with a report', async () => {
    const box = await running(['--auto']);
    const stops = [await box.stop(), await box.stop(), await box.stop()];
    expect(stops.map(({ context }) => Boolean(context))).toEqual([true, true, false]);
    expect(stops[2].notice).toMatch(/2 rounds without progress.*0 of 3 tasks done/);
    expect((await box.stop()).context).toBeUndefined();
  });

  test('a dev server in the background does not end it in silence', async () => {
    const box = await running(['--auto']);
    const stop = () => box.stop({ background_tasks: [{ type: 'shell', status: 'running' }] });
    const stops = [await stop(), await stop(), await stop()];
    expect(stops[0].context).toContain('P1.1 is still open');
    expect(stops[2].notice).toContain('without progress');
  });

  test('blocking a task and adding another is no progress', async () => {
    const box = await running(['--auto'], task('P1.1', 'a'));
    const stops = [await box.stop()];
    for (const id of ['P1.1', 'P1.2', 'P1.3']) {
      await box.call('task', 'block', id, 'too hard');
      await box.call('task', 'add', `Another way than ${id}`, '--check', 'false');
      stops.push(await box.stop());
    }
    expect(stops.map(({ context }) => Boolean(context))).toEqual([true, true, true, false]);
    expect(stops[3].notice).toContain('without progress');
  });

  test('it lets go when all that is left is blocked, with a report', async () => {
    const box = await running(['--auto']);
    await box.call('task', 'block', 'P1.1', 'no key');
    expect(await box.stop()).toMatchObject({
      context: undefined,
      notice: expect.stringContaining('no key'),
    });
  });

  test.each([BACKGROUND, QUESTION, { session_id: 'another' }])(
    'it lets go on %j',
    async (fields) => {
      expect((await (await running(['--auto'])).stop(fields)).raw).toBeUndefined();
    },
  );

  test('it lets go when the driver needs the person', async () => {
    const box = await running(['--auto'], TWO_PHASES, { broken: '' });
    await box.finish('P1.1', 'a');
    for (let repair = 0; repair < 3; repair++) await box.next();
    expect((await box.stop()).context).toBeUndefined();
  });

  test('what the person types takes over', async () => {
    const box = await running(['--auto']);
    await box.hook('UserPromptSubmit', { prompt: 'stop for now' });
    expect((await box.stop()).context ?? '').not.toContain('--auto');
  });

  test("the slash command's flag is enough", async () => {
    const box = shop();
    await box.slash('implement', 'shop --auto');
    expect((await box.stop()).context).toContain('workflow next');
  });
});

describe('the reminder', () => {
  const edit = (box, name) => {
    box.write({ [name]: 'done again\n' });
    return box.hook('PostToolUse', {
      tool_name: 'Edit',
      tool_input: { file_path: box.path(name) },
    });
  };

  test('names a started task once, and again only after progress', async () => {
    const box = await running([]);
    expect((await box.stop()).context).toContain('neither done nor blocked: P1.1');
    expect((await box.stop()).raw).toBeUndefined();
    await box.finish('P1.1', 'a');
    expect((await box.stop()).context).toContain('P1.2');
  });

  test.each([BACKGROUND, QUESTION, { session_id: 'another' }])(
    'is silent on %j',
    async (fields) => {
      expect((await (await running([])).stop(fields)).raw).toBeUndefined();
    },
  );

  test('names a proof that this conversation made stale', async () => {
    const box = shop(task('P1.1', 'a'));
    await box.finish('P1.1', 'a');
    await edit(box, 'a.txt');
    expect((await box.stop()).context).toContain('proof of P1.1 stale');
  });

  test('is silent on a proof that someone else made stale', async () => {
    const box = shop(task('P1.1', 'a'));
    await box.finish('P1.1', 'a');
    box.write({ 'a.txt': 'done by hand\n' });
    expect((await box.stop()).raw).toBeUndefined();
  });

  test('can be turned off', async () => {
    const box = await running([]);
    box.configure({ taskReminder: { enabled: false } });
    expect((await box.stop()).raw).toBeUndefined();
  });
});

test.each([
  ['Which do you want?\n\n1. Cents\n2. Decimals', true],
  ['**Is that right?**', true],
  ['Please confirm the rate.', true],
  ['Shall I continue, or drop the task?', true],
  ['Shall I continue with P1.2?', false],
  ['I used `a ? b : c` and https://example.com/?q=1 there.', false],
])('under --auto, %j asks something: %s', (message, expected) => {
  expect(isAskingSomething(message, true)).toBe(expected);
});
