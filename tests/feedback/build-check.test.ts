import { expect, test } from 'vitest';
import { BAD, places, typedProject } from './types/fixture.ts';

const OLD = BAD.replace('bad', 'old');
const NEW = ['src/a.ts:2:14 TS2322'];

test('names what is still there, once a turn and never in a loop', async () => {
  const box = typedProject(7, { 'src/a.ts': OLD });
  await box.append('src/a.ts', BAD);
  expect((await box.hook('Stop', { stop_hook_active: true })).raw).toBeUndefined();
  const answer = await box.hook('Stop');
  expect([places(answer), answer.decision]).toEqual([NEW, undefined]);
  expect((await box.hook('Stop')).raw).toBeUndefined();

  await box.hook('UserPromptSubmit', { prompt: 'go on' });
  expect(places(await box.hook('Stop'))).toEqual(NEW);
  box.git('checkout', 'src/a.ts');
  await box.hook('UserPromptSubmit', { prompt: 'go on' });
  expect((await box.hook('Stop')).raw).toBeUndefined();
});

test('works when the check after each edit is off', async () => {
  const box = typedProject(7, { 'src/a.ts': OLD }, { typeChecker: { enabled: false } });
  expect((await box.append('src/a.ts', BAD)).raw).toBeUndefined();
  expect(places(await box.hook('Stop'))).toEqual(NEW);
  await box.append('src/a.ts', '// clean\n');
  expect(places(await box.hook('Stop'))).toEqual(NEW);
});

test('can be switched off', async () => {
  const box = typedProject(7, { 'src/a.ts': OLD }, { buildCheck: { enabled: false } });
  expect(places(await box.append('src/a.ts', BAD))).toEqual(NEW);
  expect((await box.hook('Stop')).raw).toBeUndefined();
});

test('waits with its reminder until background agents are done, but not for a shell command', async () => {
  const box = typedProject(7, { 'src/a.ts': OLD }, { errorHandlingReminder: { enabled: true } });
  await box.append('src/a.ts', `${BAD}try { bad; } catch {}\n`);
  const server = { type: 'shell', status: 'running' };
  const agent = { type: 'subagent', status: 'running' };
  expect((await box.hook('Stop', { background_tasks: [server, agent] })).raw).toBeUndefined();

  const answer = await box.hook('Stop', {
    background_tasks: [server, { ...agent, status: 'completed' }],
  });
  expect([places(answer), answer.context]).toEqual([
    NEW,
    expect.stringContaining('may lose errors'),
  ]);
});
