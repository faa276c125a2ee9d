import { expect, test } from 'vitest';
import { skillBudget } from '../../../src/skills/authoring/budget.ts';
import { testTriggers } from '../../../src/skills/authoring/trials/trigger-test.ts';
import { converse } from '../../support/client.ts';
import { markdown, workshop } from './helpers.ts';

const SKILLS = {
  '.claude/skills/menu/SKILL.md': markdown('description: Writes café menus', 'Be brief.\n'),
  '~/.claude/skills/wordy/SKILL.md': markdown(`description: ${'x'.repeat(2000)}`, 'Go on.\n'),
  '.claude/skills/hidden/SKILL.md': markdown('description: Ships\ndisable-model-invocation: true'),
  '.claude/skills/waiting/SKILL.md': markdown('description: Tunes queries\npaths: "*.sql"'),
};

test('each skill costs the line that the client shows the model, or nothing', async () => {
  const box = workshop(SKILLS);
  const { seen } = await converse(box, 'hello', { plugin: null });
  const own = skillBudget(box.host()).skills.filter(({ scope }) => scope !== 'plugin');
  const shown = (name) =>
    Buffer.byteLength(new RegExp(`^- ${name}: .*\\n`, 'm').exec(seen[0])?.[0] ?? '');
  expect(own.map(({ name }) => name)).toEqual(['wordy', 'menu', 'hidden', 'waiting']);
  expect(own.map(({ bytes }) => bytes)).toEqual(own.map(({ name }) => shown(name)));
});

test("a plugin's skill with paths is listed by the client, and suggested", async () => {
  const skill = markdown(
    'description: Tunes PostgreSQL query plans with EXPLAIN ANALYZE\npaths: "*.sql"',
  );
  const box = workshop({
    'db/.claude-plugin/plugin.json': { name: 'db' },
    'db/skills/tuning/SKILL.md': skill,
  });
  const { seen } = await converse(box, 'hello', { plugin: box.path('db') });
  expect(seen[0]).toContain('- db:tuning: Tunes');
  const prompts = { should: ['tune this PostgreSQL query plan'], shouldNot: [] };
  expect(await testTriggers(box.host(), box.path('db/skills/tuning'), prompts)).toMatchObject({
    status: 'pass',
    prompts: [{}],
  });
});

test('the table lists the dearest first, and its total is the sum of its rows', async () => {
  const { code, stdout } = await workshop(SKILLS).cli(['skill', 'budget']);
  const lines = stdout.trimEnd().split('\n');
  const [header, ...rows] = lines.slice(0, -2).map((line) => line.split(/ {2,}/));
  const bytes = rows.reduce((sum, row) => sum + Number(row[1]), 0);
  expect(code).toBe(0);
  expect(header).toEqual(['Skill', 'Bytes', 'Tokens', 'Bytes when used']);
  expect(rows[0]).toEqual(['wordy', '1548', '387', '7', 'Claude Code cuts its description short']);
  expect(rows.at(-1)).toEqual(['menu', '27', '7', '10']);
  expect(stdout).not.toMatch(/hidden|waiting/);
  expect(lines.slice(-2)).toEqual([
    `Every conversation pays up to ${bytes} bytes, about ${Math.ceil(bytes / 4)} tokens, for ${rows.length} skills.`,
    expect.stringMatching(/^\d+ more cost nothing until /),
  ]);
});
