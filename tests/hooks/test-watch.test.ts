import { expect, test } from 'vitest';
import { sandbox } from '../support/sandbox.ts';

const TESTS = "test('a', () => expect(f()).toBe(1));\n";

/** A turn that skips a test, and is then met by a prompt before it can stop. */
async function stopAfterPrompt(prompt_id) {
  const box = sandbox({ 'a.test.js': TESTS });
  const call = { tool_name: 'Bash', tool_input: { command: 'ls' }, prompt_id: 'first' };
  await box.hook('PreToolUse', call, { startTurn: true });
  box.write({ 'a.test.js': TESTS.replace('test', 'test.skip') });
  await box.hook('UserPromptSubmit', { prompt: 'Go on', prompt_id });
  await box.hook('PreToolUse', { ...call, prompt_id }, { startTurn: true });
  return box.hook('Stop', { last_assistant_message: 'Done.' });
}

test('what changed after an interrupted turn is not laid on the next', async () => {
  expect((await stopAfterPrompt('second')).raw).toBeUndefined();
});

test('a notice in the middle of a turn does not start a new one', async () => {
  expect((await stopAfterPrompt('first')).notice).toContain('is now skipped');
});
