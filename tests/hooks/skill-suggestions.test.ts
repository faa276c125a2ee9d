import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RULES, skillText, withRules } from '../skills/activation/support.ts';

const rules = { db: { keywords: ['sql'] } };
const say = async (box, prompt, fields = {}) =>
  (await box.hook('UserPromptSubmit', { prompt, ...fields })).context;
const load = (box, skill, fields = {}) =>
  box.hook('PostToolUse', { tool_name: 'Skill', tool_input: { skill }, ...fields });

test('one lead line and a line for each skill, or nothing', async () => {
  const box = withRules(rules);
  expect((await box.hook('UserPromptSubmit', { prompt: 'hello' })).raw).toBeUndefined();
  expect((await say(box, 'some SQL')).split('\n')).toEqual([
    expect.stringContaining('Skill tool'),
    '- db: the prompt mentions "sql"',
  ]);
});

test('a skill is suggested once, and again when the context has been emptied', async () => {
  const box = withRules(rules);
  await say(box, 'sql');
  await box.hook('SessionStart', { source: 'resume' });
  expect(await say(box, 'sql')).toBeUndefined();
  expect(await say(box, 'sql', { session_id: 'other' })).toContain('- db');
  for (const source of ['compact', 'clear']) {
    await box.hook('SessionStart', { source });
    expect(await say(box, 'sql')).toContain('- db');
  }
});

test('a loaded skill is not suggested, by whichever name and way it was loaded', async () => {
  const box = withRules(rules, {
    '.claude/skills/db/SKILL.md': skillText('X.', 'name: database\n'),
  });
  await load(box, 'database');
  expect(await say(box, 'sql')).toBeUndefined();
  await box.hook('UserPromptExpansion', { command_name: 'db', session_id: 'typed' });
  expect(await say(box, 'sql', { session_id: 'typed' })).toBeUndefined();
  await load(box, 'db', { session_id: 'delegated', agent_id: 'agent-1' });
  expect(await say(box, 'sql', { session_id: 'delegated' })).toContain('- db');
});

test('the person hears once of a file in an unknown shape', async () => {
  const box = withRules(rules, { [RULES]: { mode: 'strict' } });
  expect((await box.hook('UserPromptSubmit', { prompt: 'a' })).notice).toMatch(
    /skill-rules.json: the file holds no rules/,
  );
  expect((await box.hook('UserPromptSubmit', { prompt: 'b' })).raw).toBeUndefined();
});

test('the hook can be switched off', async () => {
  const env = { CLAUDE_HOOK_SKILL_ACTIVATION: 'false' };
  expect(
    (await withRules(rules).hook('UserPromptSubmit', { prompt: 'sql' }, { env })).raw,
  ).toBeUndefined();
});

test('skill stats counts what was suggested and used, and no prompt is stored', async () => {
  const box = withRules({ ...rules, css: { keywords: ['style'] } });
  await say(box, 'sql for zanzibar');
  await load(box, 'db');
  await load(box, 'css');
  await say(box, 'sql', { session_id: 'other' });
  expect((await box.cli(['skill', 'stats', '--json'])).json.skills).toEqual([
    { skill: 'db', suggested: 2, refused: 0, used: 1, unprompted: 0 },
    { skill: 'css', suggested: 0, refused: 0, used: 0, unprompted: 1 },
  ]);
  const stored = readdirSync(join(box.data, 'sessions'), {
    recursive: true,
    withFileTypes: true,
  }).filter((entry) => entry.isFile());
  expect(
    stored.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'utf8')).join(),
  ).not.toContain('zanzibar');
});
