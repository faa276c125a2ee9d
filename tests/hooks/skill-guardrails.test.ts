import { expect, test } from 'vitest';
import { withRules } from '../skills/activation/support.ts';

const guard = (more = {}) => ({
  enforcement: 'block',
  fileTriggers: { pathPatterns: ['db/**'] },
  ...more,
});

const write = (box, path, { content = 'new', env, ...fields } = {}) =>
  box.hook(
    'PreToolUse',
    { tool_name: 'Write', tool_input: { file_path: box.path(path), content }, ...fields },
    { env },
  );
const load = (box) =>
  box.hook('PostToolUse', { tool_name: 'Skill', tool_input: { skill: 'schema' } });

test('block refuses the first matching edit, and the first after compaction', async () => {
  const box = withRules({ schema: guard({ blockMessage: 'Check {file_path} first.' }) });
  expect((await write(box, 'src/a.sql')).raw).toBeUndefined();
  expect(await write(box, 'db/$&.sql')).toMatchObject({
    decision: 'deny',
    reason:
      'db/$&.sql is covered by the skill schema. Load it with the Skill tool, then make this edit again.\n\nCheck db/$&.sql first.',
  });
  expect((await write(box, 'db/b.sql')).raw).toBeUndefined();
  await box.hook('SessionStart', { source: 'compact' });
  expect((await write(box, 'db/b.sql')).decision).toBe('deny');
});

test('a suggestion does not lift a block, but loading the skill does', async () => {
  const box = withRules({
    schema: guard({ keywords: ['sql'], skipConditions: { sessionTracking: false } }),
  });
  await box.hook('UserPromptSubmit', { prompt: 'sql' });
  expect((await write(box, 'db/a.sql')).decision).toBe('deny');
  expect((await write(box, 'db/a.sql')).decision).toBe('deny');
  await load(box);
  expect((await write(box, 'db/a.sql')).raw).toBeUndefined();
});

test('a subagent is refused once, whatever its parent loaded', async () => {
  const box = withRules({ schema: guard({ skipConditions: { sessionTracking: false } }) });
  await load(box);
  expect((await write(box, 'db/a.sql', { agent_id: 'a' })).decision).toBe('deny');
  expect((await write(box, 'db/a.sql', { agent_id: 'a' })).raw).toBeUndefined();
});

test.each([
  ['warn', '- schema: a rule asks for it before db/a.sql is changed. Mind the indexes.'],
  ['suggest', '- schema: covers db/a.sql'],
])('%s only tells, once', async (enforcement, line) => {
  const box = withRules({ schema: guard({ enforcement, description: 'Mind the indexes.' }) });
  const { decision, context } = await write(box, 'db/a.sql');
  expect([decision, context.split('\n')[1]]).toEqual([undefined, line]);
  expect((await write(box, 'db/a.sql')).raw).toBeUndefined();
});

test('content patterns see the text before and after the edit', async () => {
  const fileTriggers = { pathPatterns: ['*.ts'], contentPatterns: ['^import.*prisma'] };
  const box = withRules(
    { schema: guard({ fileTriggers }) },
    { 'a.ts': '// a\r\nimport x', 'b.ts': 'import prisma' },
  );
  const edit = (new_string) =>
    box.hook('PreToolUse', {
      tool_name: 'Edit',
      tool_input: { file_path: 'a.ts', old_string: 'x', new_string },
    });
  expect((await edit('y')).decision).toBeUndefined();
  expect((await edit('prisma')).decision).toBe('deny');
  expect((await write(box, 'b.ts', { session_id: 'other' })).decision).toBe('deny');
});

test.each([
  ['SKIP_SKILL_GUARDRAILS', {}, { SKIP_SKILL_GUARDRAILS: 'true' }, undefined],
  ['envOverride', { envOverride: 'SKIP_DB' }, { SKIP_DB: '1' }, undefined],
  ['envVars', { envVars: ['A', 'SKIP_DB'] }, { SKIP_DB: 'please' }, undefined],
  ['a variable that is off', { envVars: ['SKIP_DB'] }, { SKIP_DB: 'false' }, 'deny'],
  ['a marker in the file', { fileMarkers: ['@skip-validation'] }, {}, undefined],
  ['another marker', { fileMarkers: ['@generated'] }, {}, 'deny'],
  ['the switch', {}, { CLAUDE_HOOK_SKILLGUARDRAILS_ENABLED: 'false' }, undefined],
])('skips: %s', async (_, skipConditions, env, decision) => {
  const box = withRules(
    { schema: guard({ skipConditions }) },
    { 'db/a.sql': '// @skip-validation\n' },
  );
  expect((await write(box, 'db/a.sql', { env })).decision).toBe(decision);
});

test('files outside the project pass, as do existing ones under createOnly', async () => {
  const box = withRules(
    { schema: guard({ fileTriggers: { pathPatterns: ['**/*.sql'], createOnly: true } }) },
    { 'a.sql': '' },
  );
  expect((await write(box, '~/b.sql')).decision).toBeUndefined();
  expect((await write(box, 'a.sql')).decision).toBeUndefined();
  expect((await write(box, 'b.sql')).decision).toBe('deny');
});

test('a rule whose only content pattern is bad is named, and blocks nothing', async () => {
  const box = withRules({
    schema: guard({ fileTriggers: { pathPatterns: ['db/**'], contentPatterns: ['find('] } }),
  });
  expect(await write(box, 'db/a.sql')).toMatchObject({
    decision: undefined,
    notice: expect.stringContaining('"find("'),
  });
});

test('with a data folder that cannot be written, a block warns instead of refusing for ever', async () => {
  const box = withRules({ schema: guard() }, { taken: 'a file' });
  expect(
    await write(box, 'db/a.sql', { env: { CLAUDE_PLUGIN_DATA: box.path('taken/data') } }),
  ).toMatchObject({
    decision: undefined,
    context: expect.stringContaining('- schema:'),
    notice: expect.stringContaining('cannot be written'),
  });
});
