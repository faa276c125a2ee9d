import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { shop, task } from '../../support/driver.ts';
import { sandbox } from '../../support/sandbox.ts';

const CENTS = 'Prices are whole cents.';
const FILES = { 'src/price/total.js': '', 'src/user.js': '' };

const add = async (box, text, files, options) =>
  (await box.cli(['lesson', 'add', text, '--files', files, '--json'], options)).json;
const listed = async (box) => (await box.cli(['lesson', 'list', '--json'])).json.lessons;

async function taught(files = 'src/price/**') {
  const box = sandbox(FILES);
  await add(box, CENTS, files);
  return box;
}

async function toldOnEdit(box, path, fields) {
  const tool_input = { file_path: box.path(path), content: 'x' };
  return (await box.hook('PreToolUse', { tool_name: 'Write', tool_input, ...fields })).context;
}

describe('an edit', () => {
  test.each(['src/price/**', 'src/price', 'src/price/total.js', '*.js'])(
    'tells a lesson about %s',
    async (files) => {
      expect(await toldOnEdit(await taught(files), 'src/price/total.js')).toContain(CENTS);
    },
  );

  test('of another file tells nothing', async () => {
    expect(await toldOnEdit(await taught(), 'src/user.js')).toBeUndefined();
  });

  test('tells it once to each conversation and agent', async () => {
    const box = await taught();
    const told = [];
    for (const fields of [{}, {}, { agent_id: 'helper' }, { session_id: 'session-2' }])
      told.push(Boolean(await toldOnEdit(box, 'src/price/total.js', fields)));
    expect(told).toEqual([true, false, true, true]);
  });

  test('tells it again after a compaction', async () => {
    const box = await taught();
    await toldOnEdit(box, 'src/price/total.js');
    await box.hook('SessionStart', { source: 'compact' });
    expect(await toldOnEdit(box, 'src/price/total.js')).toContain(CENTS);
  });
});

test('a lesson costs nothing at the start of a conversation', async () => {
  const { context } = await (await taught()).hook('SessionStart', { source: 'startup' });
  expect(context).not.toContain(CENTS);
});

test('a task that names its file tells it, and the edit then does not', async () => {
  const box = shop(task('P1.1', 'a'));
  await add(box, CENTS, 'a.txt');
  expect((await box.next()).text).toContain(CENTS);
  expect(await toldOnEdit(box, 'a.txt')).toBeUndefined();
});

test('lessons from two branches merge cleanly', async () => {
  const box = await taught();
  box.commit('one');
  box.git('switch', '-qc', 'feat/y', 'main');
  await add(box, 'Names may be empty.', 'src/user.js');
  box.commit('two');
  box.git('merge', '-q', '--no-edit', 'feat/x');
  expect(await listed(box)).toHaveLength(2);
});

test('files may be named from a subfolder', async () => {
  const box = sandbox(FILES);
  expect((await add(box, CENTS, 'price/*.js', { cwd: 'src' })).files).toEqual(['src/price/*.js']);
});

test('files outside the project are refused', async () => {
  expect((await add(sandbox(), CENTS, '../x')).error).toContain('must be in the project');
});

test('remove deletes a lesson', async () => {
  const box = await taught();
  const [{ id }] = await listed(box);
  await box.cli(['lesson', 'remove', id]);
  expect(await listed(box)).toEqual([]);
});

test('a damaged lesson is named, and the others still open', async () => {
  const box = await taught();
  box.write({ '.workflow/lessons/bad.json': '{' });
  const { stdout } = await box.cli(['lesson', 'list']);
  expect(stdout).toMatch(/whole cents[\s\S]*bad\.json is damaged/);
});

test('doctor names a lesson once its files are gone', async () => {
  const box = await taught();
  const [{ id }] = await listed(box);
  const isNamed = async () => (await box.cli(['doctor'])).stdout.includes(id);
  const before = await isNamed();
  rmSync(box.path('src/price'), { recursive: true });
  expect([before, await isNamed()]).toEqual([false, true]);
});
