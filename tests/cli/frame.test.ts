import { expect, test } from 'vitest';
import { dispatch } from '../../src/cli/dispatch.ts';
import { loadCommands, nouns } from '../../src/cli/registry.ts';
import { sandbox } from '../support/sandbox.ts';

test('every command can be reached, and has help', async () => {
  const commands = await loadCommands();
  expect(new Set(commands.map(({ name }) => name.split(' ')[0]))).toEqual(new Set(nouns));
  for (const { name } of commands) {
    expect((await dispatch([...name.split(' '), '--help'], {})).text).toMatch(
      new RegExp(`^workflow ${name}[^]*--json`),
    );
  }
});

test.each([
  [['stauts'], 'Did you mean status?'],
  [['task', 'dnoe'], 'Did you mean done?'],
  [['task', 'done'], '<id> is missing'],
  [['status', 'a', 'b'], 'Unexpected argument "b"'],
  [['list', '--jsno'], 'Did you mean --json?'],
  [['list', '--status', 'x'], '--status must be one of'],
  [['new', 'a', '--goal'], '--goal'],
])('%j is wrong usage', async (args, message) => {
  expect(await sandbox({}, { branch: false }).cli(args)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('a refusal is JSON too', async () => {
  expect(await sandbox().cli(['status', '--json'])).toMatchObject({
    code: 1,
    json: { error: expect.stringContaining('no work yet') },
  });
});
