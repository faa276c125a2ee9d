import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { installedSkills } from '../../src/client/skills.ts';
import { skillText, withRules } from '../skills/activation/support.ts';
import { converse, runClient } from '../support/client.ts';
import { sandbox } from '../support/sandbox.ts';

const schema = {
  enforcement: 'block',
  keywords: ['sql'],
  triggers: { commands: ['/schema'] },
  fileTriggers: { pathPatterns: ['db/**'] },
};
const write = (box, path) => ({
  tool: 'Write',
  input: { file_path: box.path(path), content: 'select 1;' },
});
const load = { tool: 'Skill', input: { skill: 'schema' } };

test('a suggestion, a refusal and a warning reach the model, and the refused edit does not happen', async () => {
  const box = withRules({
    schema,
    style: { enforcement: 'warn', fileTriggers: { pathPatterns: ['*.css'] } },
  });
  const run = await converse(box, 'write some SQL', {
    steps: [write(box, 'db/a.sql'), load, write(box, 'db/b.sql'), write(box, 'a.css')],
  });
  expect(run.seen[0]).toContain('- schema: the prompt mentions "sql"');
  expect(run.results[0]).toContain('db/a.sql is covered by the skill schema');
  expect(run.seen.at(-1)).toContain('- style: a rule asks for it before a.css is changed');
  expect(['db/a.sql', 'db/b.sql', 'a.css'].map(box.exists)).toEqual([false, true, true]);
});

test.each([
  ['the Skill tool', 'hello', [load]],
  ['a slash command', '/schema', []],
])('a skill loaded by %s is neither suggested nor asked for', async (_, prompt, steps) => {
  const box = withRules({ schema });
  const run = await converse(box, prompt, { steps: [...steps, write(box, 'db/a.sql')] });
  expect(box.exists('db/a.sql')).toBe(true);
  expect(run.seen[0]).not.toContain('These skills may fit');
});

test('the skills that we find are those that the client lists', async () => {
  const text = (more) => skillText('Probe.', more);
  const box = sandbox({
    '.claude/skills/folder/SKILL.md': text('name: other\n'),
    '.claude/skills/group/nested/SKILL.md': text(),
    '.claude/skills/loose.md': text(),
    '.claude/skills/bare/SKILL.md': '# Probe.\n',
    '.claude/skills/mine/SKILL.md': text('disable-model-invocation: true\n'),
    '.claude/skills/off/SKILL.md': text(),
    '.claude/skills/both/SKILL.md': skillText('Probe. Project'),
    '~/.claude/skills/both/SKILL.md': skillText('Probe. Personal'),
    '.claude/settings.json': { skillOverrides: { off: 'off' } },
    '.claude/commands/git/tidy.md': text(),
    '~/elsewhere/SKILL.md': text(),
    '~/shop/.claude-plugin/marketplace.json': {
      name: 'shop',
      owner: { name: 'Shop' },
      plugins: [{ name: 'kit', source: './kit' }],
    },
    '~/shop/kit/.claude-plugin/plugin.json': {
      name: 'kit',
      skills: ['./more', './single'],
      commands: ['./run.md'],
    },
    '~/shop/kit/skills/usual/SKILL.md': text(),
    '~/shop/kit/more/extra/SKILL.md': text(),
    '~/shop/kit/single/SKILL.md': text('name: named\n'),
    '~/shop/kit/run.md': text(),
    '~/shop/kit/commands/replaced.md': text(),
  });
  for (const link of ['link', 'link-again'])
    symlinkSync(box.path('~/elsewhere'), box.path(`.claude/skills/${link}`));
  await runClient(box, ['plugin', 'marketplace', 'add', box.path('~/shop')]);
  await runClient(box, ['plugin', 'install', 'kit@shop']);

  const { seen } = await converse(box, 'hello', { plugin: false });
  const listed = [...seen[0].matchAll(/^- (\S+)(?: \(\S+\))?: (Probe\..*)/gm)].map(
    ([, name, about]) => `${name} ${about}`,
  );
  const found = installedSkills(box.host()).filter(
    ({ modelInvocable, plugin }) => modelInvocable && plugin !== 'workflow',
  );
  expect(listed).toHaveLength(9);
  expect(found.map(({ name, description }) => `${name} ${description}`).sort()).toEqual(
    listed.sort(),
  );
});
