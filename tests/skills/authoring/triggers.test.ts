import { describe, expect, test } from 'vitest';
import { testTriggers } from '../../../src/skills/authoring/trials/trigger-test.ts';
import { markdown, workshop } from './helpers.ts';

const NOTES =
  'Writes release notes from merged pull requests. Use when asked for release notes or a changelog entry.';
const PLANS =
  'Tunes slow Postgres queries. Use when asked about a Postgres query plan, vacuum or index bloat.';
const [ABOUT_NOTES, ABOUT_PLANS] = [
  'write the release notes and changelog entry',
  'this postgres query plan shows index bloat',
];

const skillAt = (root, name, description, prompts) => ({
  [`${root}/skills/${name}/SKILL.md`]: markdown(`name: ${name}\ndescription: ${description}`),
  ...(prompts && { [`${root}/skills/${name}/evals/triggers.json`]: prompts }),
});
const tuning = skillAt('.claude', 'postgres-tuning', PLANS, { should_trigger: [ABOUT_PLANS] });

describe('skill test', () => {
  test.each([
    ['two lists', { should_trigger: [ABOUT_NOTES], should_not_trigger: [ABOUT_PLANS] }],
    [
      'labelled queries',
      [
        { query: ABOUT_NOTES, should_trigger: true },
        { query: ABOUT_PLANS, should_trigger: false },
      ],
    ],
  ])('passes on prompts saved as %s', async (_, prompts) => {
    const box = workshop({ ...tuning, ...skillAt('.claude', 'release-notes', NOTES, prompts) });
    const { code, json } = await box.cli(['skill', 'test', 'release-notes', '--json']);
    expect(json).toMatchObject({
      status: 'pass',
      prompts: [{ shouldTrigger: true }, { shouldTrigger: false }],
    });
    expect(code).toBe(0);
  });

  test('names the skill that steals a prompt, and the one that fires wrongly', async () => {
    const box = workshop({ ...tuning, ...skillAt('.claude', 'release-notes', NOTES) });
    const run = await box.cli([
      'skill',
      'test',
      'release-notes',
      '--should',
      ABOUT_PLANS,
      '--should',
      'hello',
      '--should-not',
      ABOUT_NOTES,
    ]);
    expect(run.stdout).toMatch(
      /postgres-tuning is suggested first.*\n.*release-notes is not suggested.*\n.*release-notes is suggested/,
    );
    expect(run.code).toBe(1);
  });

  test("finds another skill's prompt that this one takes", async () => {
    const greedy = skillAt('.claude', 'release-notes', `${NOTES}\ntriggers: [changelog]`, {
      should_trigger: [ABOUT_NOTES],
    });
    const box = workshop({
      ...greedy,
      ...tuning,
      '.claude/skills/postgres-tuning/evals/triggers.json': {
        should_trigger: ['shrink the changelog'],
      },
    });
    const { prompts } = await testTriggers(box.host(), box.path('.claude/skills/release-notes'));
    expect(prompts).toMatchObject([{ passed: true }, { passed: false, rival: 'postgres-tuning' }]);
  });

  test('tries a skill of a plugin that is not installed', async () => {
    const own = skillAt('.', 'release-notes', NOTES, {
      should_trigger: [ABOUT_NOTES],
      should_not_trigger: [ABOUT_PLANS],
    });
    const box = workshop({ ...tuning, ...own, '.claude-plugin/plugin.json': { name: 'kit' } });
    const { json } = await box.cli(['skill', 'test', 'release-notes', '--json']);
    expect(json).toMatchObject({
      skill: 'kit:release-notes',
      status: 'pass',
      prompts: [{}, { suggested: ['postgres-tuning'] }],
    });
  });

  test('reports a name clash, overlap, and having no prompts', async () => {
    const box = workshop({
      ...skillAt('.claude', 'release-notes', NOTES),
      ...skillAt('~/.claude', 'release-notes', PLANS),
      ...skillAt('.claude', 'changelog', NOTES),
    });
    expect(await testTriggers(box.host(), box.path('.claude/skills/release-notes'))).toMatchObject({
      status: 'fail',
      problems: [expect.stringContaining('Name clash'), expect.stringContaining('No prompts')],
      notes: [expect.stringContaining('Overlap: changelog')],
    });
  });

  test.each(['.claude', 'elsewhere'])(
    'tries no prompt on a skill in %s that waits for its paths',
    async (root) => {
      const box = workshop(
        skillAt(root, 'tuning', `${PLANS}\npaths: "*.sql"`, { should_trigger: [ABOUT_PLANS] }),
      );
      expect(await testTriggers(box.host(), box.path(`${root}/skills/tuning`))).toMatchObject({
        status: 'pass',
        prompts: [],
        notes: [expect.stringContaining('paths')],
      });
    },
  );

  test('names a prompt file of the wrong shape', async () => {
    const box = workshop(skillAt('.claude', 'release-notes', NOTES, { should_trigger: 'one' }));
    expect((await box.cli(['skill', 'test', 'release-notes'])).stderr).toMatch(
      /triggers\.json: should_trigger must be/,
    );
  });
});
