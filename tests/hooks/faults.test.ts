import { mkdirSync, readdirSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TASKS, TASKS_FILE } from '../support/plans.ts';
import { sandbox } from '../support/sandbox.ts';

const COMMIT = { tool_name: 'Bash', tool_input: { command: 'git commit -m x' } };
const EDIT = {
  tool_name: 'Edit',
  tool_input: { file_path: 'a.js', old_string: 'a', new_string: 'b' },
};
const EVENTS = [
  ['SessionStart', { source: 'startup' }],
  ['UserPromptSubmit', { prompt: 'hello' }],
  ['UserPromptExpansion', { command_name: 'workflow:status' }],
  ['PreToolUse', { tool_name: 'Bash', tool_input: { command: 'git status' } }],
  ['PreToolUse', EDIT],
  ['PostToolUse', EDIT],
  ['PostToolUse', { tool_name: 'Skill', tool_input: { skill: 'x' } }],
  ['Stop', {}],
  ['PreCompact', {}],
  ['SessionEnd', {}],
];
const onMain = (files = {}) => sandbox(files, { branch: 'main' });
const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

test('every hook ignores unknown fields, says nothing to the person, and leaves git status alone', async () => {
  const box = onMain({ 'a.js': 'a' });
  for (const [name, fields] of EVENTS) {
    const answer = await box.hook(name, { ...fields, added_later: { deep: [1] } });
    expect(answer).toMatchObject({ started: true, notice: undefined, decision: undefined });
    if (name !== 'SessionStart') expect(answer.raw).toBeUndefined();
  }
  expect(box.git('status', '--porcelain', '--ignored')).toBe('');
});

test.each(['', '{"session_id": "a", "hook_ev', 'null'])(
  'stdin of %j is reported once and blocks nothing',
  async (input) => {
    const box = onMain();
    const answers = [];
    for (const [name, fields] of EVENTS)
      answers.push((await box.hook(name, fields, { input })).raw);
    expect(answers.filter(Boolean)).toEqual([
      { systemMessage: expect.stringContaining('empty or cut-off') },
    ]);
  },
);

test('a broken configuration is reported once per conversation, and the guard stays on', async () => {
  const box = onMain({ '.claude/super-claude-config.json': '{' });
  const answers = [];
  for (const session_id of ['a', 'a', 'b'])
    answers.push(await box.hook('PreToolUse', { ...COMMIT, session_id }));
  expect(
    answers.map(({ decision, notice }) => [decision, notice?.includes('not valid JSON')]),
  ).toEqual([
    ['deny', true],
    ['deny', undefined],
    ['deny', true],
  ]);
});

test.each(['', '{}', '\0garbage\n{"version": 1'])(
  'a data folder whose every file holds %j changes no answer',
  async (junk) => {
    const box = sandbox({ [TASKS_FILE]: TASKS }, { branch: 'main', isCompiled: false });
    // Twice, so that the compiled copies are among the files.
    for (const [name, fields] of [...EVENTS, ...EVENTS]) await box.hook(name, fields);
    for (const file of filesUnder(box.data)) writeFileSync(file, junk);
    for (const [name, fields] of EVENTS)
      expect((await box.hook(name, fields)).notice).toBeUndefined();
    expect((await box.hook('PreToolUse', COMMIT)).decision).toBe('deny');
  },
);

test('a data folder that cannot be made is reported once, and the guard stays on', async () => {
  // Permissions do not bind root, so a file stands in the folder's way.
  const box = onMain({ '../file': '' });
  const env = { CLAUDE_PLUGIN_DATA: box.path('../file/data') };
  expect(await box.hook('SessionStart', {}, { env })).toMatchObject({
    context: expect.stringContaining('Branch main'),
    notice: expect.stringContaining('cannot be written'),
  });
  expect((await box.hook('PostToolUse', EDIT, { env })).raw).toBeUndefined();
  expect((await box.hook('PreToolUse', COMMIT, { env })).decision).toBe('deny');
});

test.skipIf(process.platform !== 'linux')('a full disk is reported', async () => {
  const box = onMain();
  mkdirSync(join(box.data, 'sessions/session-1'), { recursive: true });
  symlinkSync('/dev/full', join(box.data, 'sessions/session-1/edited-files.jsonl'));
  expect((await box.hook('PostToolUse', EDIT)).notice).toContain('ENOSPC');
});

test('without git, work is still restored and the guard still refuses', async () => {
  const box = onMain({ [TASKS_FILE]: TASKS });
  mkdirSync(box.path('../bin'));
  symlinkSync('/bin/sh', box.path('../bin/sh'));
  const env = { PATH: box.path('../bin') };
  expect((await box.hook('SessionStart', {}, { env })).context).toBe(
    'Branch main: git status failed.\nOpen work: limit (0/3)',
  );
  expect((await box.hook('PreToolUse', COMMIT, { env })).decision).toBe('deny');
});

test('a session ID cannot lead out of the data folder', async () => {
  const box = onMain();
  await box.hook('PostToolUse', { ...EDIT, session_id: '../../escaped' });
  expect([box.exists('../escaped'), readdirSync(join(box.data, 'sessions')).length]).toEqual([
    false,
    1,
  ]);
});

test("a project's .env and bunfig.toml have no say", async () => {
  const box = onMain({
    '.env': 'SKIP_COMMIT_GUARD=true',
    'bunfig.toml': 'preload = ["./exit.js"]',
    'exit.js': 'process.exit(0)',
  });
  expect((await box.hook('PreToolUse', COMMIT)).decision).toBe('deny');
});

test('fifty hooks at once all answer, and warn once', async () => {
  const box = onMain({ '.claude/super-claude-config.json': '{' });
  const answers = await Promise.all(
    Array.from({ length: 50 }, () => box.hook('PreToolUse', COMMIT)),
  );
  expect([
    answers.filter(({ decision }) => decision === 'deny').length,
    answers.filter(({ notice }) => notice).length,
  ]).toEqual([50, 1]);
});

test('what has not been used for a month is pruned', async () => {
  const box = onMain({ '../data/sessions/old/a': '', '../data/sessions/recent/a': '' });
  utimesSync(join(box.data, 'sessions/old'), 1000, 1000);
  await box.hook('SessionStart');
  expect(readdirSync(join(box.data, 'sessions')).sort()).toEqual(['recent', 'session-1']);
});
