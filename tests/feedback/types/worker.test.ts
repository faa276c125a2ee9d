import {
  cpSync,
  existsSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isAlive } from '../../../src/feedback/types/processes.ts';
import { pluginRoot, start, testPackages } from '../../support/sandbox.ts';
import { BAD, eventually, link, mailboxOf, places, processesOf, typedProject } from './fixture.ts';

const FILES = { 'src/a.ts': 'export {};\n' };
const FIRST = ['src/a.ts:2:14 TS2322'];
const OTHER = BAD.replace('bad', 'other');

const answered = (box) => eventually(() => readdirSync(join(mailboxOf(box), 'queue'))).toEqual([]);

/** Checks that the worker and its compiler are running, and that both end after `action`. */
async function expectEndAfter(box, action) {
  const { workers, compilers } = processesOf(box);
  expect([workers.length, compilers.length]).toEqual([1, 1]);
  await action();
  await eventually(() =>
    [...workers, ...compilers, ...processesOf(box).workers].filter(isAlive),
  ).toEqual([]);
}

test('starts nothing for other files, without a tsconfig, or when switched off', async () => {
  const box = typedProject(7, FILES);
  const answers = [
    await box.edit('README.md', BAD, { announced: true }),
    await box.edit('src/b.js', BAD),
  ];
  answers.push(await box.hook('UserPromptSubmit', { prompt: 'hello' }), await box.hook('Stop'));
  answers.push(
    await box.edit('src/a.ts', BAD, {
      announced: true,
      env: { CLAUDE_HOOK_TYPE_CHECKER: 'false' },
    }),
  );
  rmSync(box.path('tsconfig.json'));
  answers.push(await box.edit('src/a.ts', BAD, { announced: true }), await box.hook('Stop'));
  expect(answers.filter(({ raw }) => raw)).toEqual([]);
  expect(existsSync(join(box.data, 'compilers'))).toBe(false);
});

test.each([
  ['prompt', (box) => box.hook('UserPromptSubmit', { prompt: 'go on' })],
  ['edit of another kind of file', (box) => box.edit('notes.md', 'text')],
  ['edit that times out too', (box) => box.append('src/a.ts', '// clean\n')],
  ['stop', (box) => box.hook('Stop')],
])('a late result arrives once, with the next %s', async (_, next) => {
  const box = typedProject(
    7,
    { 'src/a.ts': OTHER },
    { typeChecker: { timeout: 1 }, buildCheck: { enabled: false } },
  );
  expect((await box.append('src/a.ts', BAD)).raw).toBeUndefined();
  await answered(box);
  expect(places(await next(box))).toEqual(FIRST);
  expect((await next(box)).raw).toBeUndefined();
});

test('edits that queue up behind a cold compiler are all judged', async () => {
  const box = typedProject(5, { 'src/a.ts': OTHER }, { typeChecker: { timeout: 1 } });
  await box.append('src/a.ts', BAD, { announced: true });
  await box.edit('src/b.ts', BAD, { announced: true });
  await box.append('src/a.ts', '// clean\n', { announced: true });
  expect(places(await box.hook('Stop'))).toEqual([...FIRST, 'src/b.ts:1:14 TS2322']);
});

test('50 hooks at once share one private worker and lose no error', async () => {
  const box = typedProject(7, FILES);
  await Promise.all(Array.from({ length: 50 }, (_, index) => box.edit(`src/f${index}.ts`, BAD)));
  expect(processesOf(box).workers).toHaveLength(1);
  expect(statSync(mailboxOf(box)).mode & 0o077).toBe(0);
  expect((await box.hook('Stop')).context).toContain('50 type errors');
});

test.each(['workers', 'compilers'])(
  'when one of the %s is killed, the next edit is judged as before',
  async (kind) => {
    const box = typedProject(7, FILES);
    await box.append('src/a.ts', BAD);
    const running = processesOf(box);
    process.kill(running[kind][0], 'SIGKILL');
    await eventually(() => running.compilers.filter(isAlive)).toEqual([]);
    expect(places(await box.append('src/a.ts', OTHER))).toEqual([...FIRST, 'src/a.ts:3:14 TS2322']);
  },
);

test('an upgrade of TypeScript replaces the worker', async () => {
  const box = typedProject(5, FILES);
  await box.append('src/a.ts', '\n');
  const [old] = processesOf(box).workers;
  rmSync(box.path('node_modules/typescript'));
  link(box, 'node_modules/typescript', join(testPackages, 'typescript-7'));
  expect(places(await box.append('src/a.ts', BAD))).toHaveLength(1);
  expect(isAlive(old)).toBe(false);
  expect(processesOf(box).compilers).toHaveLength(1);
});

test('ends with its last conversation', async () => {
  const box = typedProject(7, FILES);
  await box.append('src/a.ts', '\n');
  await box.append('src/a.ts', '\n', { session_id: 'session-2' });
  const { workers } = processesOf(box);
  await box.hook('SessionEnd');
  await box.append('src/a.ts', '\n', { session_id: 'session-2' });
  expect(processesOf(box).workers).toEqual(workers);
  await expectEndAfter(box, () => box.hook('SessionEnd', { session_id: 'session-2' }));
});

test('ends when idle, and remembers its findings', async () => {
  const box = typedProject(7, FILES, { typeChecker: { idleTimeout: 100 } });
  await box.append('src/a.ts', BAD);
  await eventually(() => processesOf(box).workers).toEqual([]);
  expect(places(await box.hook('Stop'))).toEqual(FIRST);
});

test('ends when the data folder is deleted', async () => {
  const box = typedProject(7, FILES);
  await box.append('src/a.ts', BAD);
  await expectEndAfter(box, () => renameSync(box.data, `${box.data} deleted`));
});

test('ends when the plugin is uninstalled', async () => {
  const box = typedProject(7, FILES);
  const copy = join(box.base, 'plugin');
  for (const name of ['src', 'hooks', 'package.json', 'super-claude-config.json']) {
    cpSync(join(pluginRoot, name), join(copy, name), { recursive: true });
  }
  symlinkSync(join(pluginRoot, 'node_modules'), join(copy, 'node_modules'));
  expect(places(await box.append('src/a.ts', BAD, { env: { CLAUDE_PLUGIN_ROOT: copy } }))).toEqual(
    FIRST,
  );
  await expectEndAfter(box, () => rmSync(copy, { recursive: true }));
});

test('ends when the client dies without a word', async () => {
  const box = typedProject(7, FILES);
  box.write({ 'src/a.ts': BAD });
  const event = {
    hook_event_name: 'PostToolUse',
    session_id: 's',
    tool_input: { file_path: box.path('src/a.ts') },
  };
  const client = `child_process.execSync('sh "$CLAUDE_PLUGIN_ROOT/hooks/launch.sh" after-edit; true', { stdio: 'inherit' })`;
  const { stdout } = await start(process.execPath, ['-e', client], {
    env: box.host().env,
    input: JSON.stringify(event),
  });
  expect(stdout).toContain('TS2322');
  await eventually(() => processesOf(box).workers).toEqual([]);
});

test.each([
  ['has a very long path', (box) => join(box.data, ...Array(5).fill('x'.repeat(100)))],
  ['cannot be written', (box) => box.path('tsconfig.json/data')],
])('works with a data folder that %s', async (_, folderFor) => {
  const box = typedProject(7, FILES);
  const env = { CLAUDE_PLUGIN_DATA: folderFor(box) };
  expect(places(await box.append('src/a.ts', BAD, { env }))).toEqual(FIRST);
  expect(places(await box.hook('Stop', {}, { env }))).toEqual(FIRST);
  await expectEndAfter(box, () => box.hook('SessionEnd', {}, { env }));
});

test('recovers when every file in the data folder is corrupt', async () => {
  const box = typedProject(7, FILES);
  // These are links to what all tests share.
  rmSync(join(box.data, 'compiled'), { recursive: true });
  await box.append('src/a.ts', '// clean\n');
  await expectEndAfter(box, () => {
    const paths = readdirSync(box.data, { recursive: true }).map((name) => join(box.data, name));
    for (const path of paths.filter((path) => statSync(path).isFile()))
      writeFileSync(path, '{"version":1,\0');
  });
  expect(places(await box.append('src/a.ts', BAD))).toEqual(['src/a.ts:3:14 TS2322']);
});
