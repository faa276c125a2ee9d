import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { defaultHooks } from '../../src/config/defaults.ts';
import { decode } from '../../src/io/encoding.ts';
import { SAVED_AS } from '../support/plans.ts';
import { sandbox } from '../support/sandbox.ts';

const FILE = '.claude/super-claude-config.json';
const LEGACY = '.claude/skills/skill-rules.json';
const CUSTOM =
  '{\n\t// ours\n\t"workflow": {\n\t\t"hooks": {\n\t\t\t"gitCommitGuard": {\n\t\t\t\t"enabled": false // solo\n\t\t\t}\n\t\t}\n\t}\n}\n';
const RULES = {
  skills: {
    deploy: {
      priority: 'high',
      promptTriggers: { keywords: ['rollout'] },
      fileTriggers: { pathPatterns: ['k8s/**'] },
    },
  },
};
const SKILL = { '.claude/skills/deploy/SKILL.md': '---\nname: deploy\ndescription: Ships.\n---\n' };

const config = async (box, verb) => (await box.cli(['config', verb, '--json'])).json;

async function expectSecondRunIdle(box, verb) {
  box.commit('chore: configure');
  expect([(await config(box, verb)).changed, box.git('status', '--porcelain')]).toEqual([
    false,
    '',
  ]);
}

test.each([
  [{}, 'none'],
  [{ [LEGACY]: RULES }, 'legacy'],
  [{ [FILE]: {} }, 'current'],
  [{ [FILE]: {}, [LEGACY]: RULES }, 'both'],
])('%j is the case %s', async (files, state) =>
  expect((await config(sandbox(files), 'state')).state).toBe(state),
);

test("init writes the defaults, except those that would override the person's own", async () => {
  const box = sandbox({
    '~/.claude/settings.json': { customHooks: { formatOnStop: { enabled: true } } },
  });
  await config(box, 'init');
  expect(JSON.parse(box.read(FILE)).workflow.hooks).toEqual({ ...defaultHooks, formatOnStop: {} });
  await expectSecondRunIdle(box, 'init');
});

test('plain init says what it overrides', async () => {
  const { stdout } = await sandbox().cli(['config', 'init']);
  expect(stdout).toMatch(/overrides each teammate's own settings for gitCommitGuard.*protected/);
});

test.each([
  ['init', {}],
  ['migrate', { ...SKILL, [LEGACY]: RULES }],
])("%s --minimal leaves a teammate's own settings in force", async (verb, files) => {
  const box = sandbox(files);
  const { json } = await box.cli(['config', verb, '--minimal', '--json']);
  const own = { gitCommitGuard: { protectedBranches: ['trunk'] } };
  box.write({ '~/.claude/super-claude-config.json': { workflow: { hooks: own } } });

  expect(json).toMatchObject({ changed: true, overrides: [] });
  expect((await config(box, 'show')).config.workflow.hooks).toMatchObject(own);
});

test.each(['CRLF', 'UTF-16 LE'])(
  'update keeps values, comments and %s, and makes a backup',
  async (form) => {
    const saved = SAVED_AS[form](CUSTOM);
    const box = sandbox({ [FILE]: saved, [`${FILE}.bak`]: 'older' });
    await config(box, 'update');
    const { text, encoding } = decode(readFileSync(box.path(FILE)));
    expect(text).toContain('\t// ours\r\n');
    expect(text).toContain('"enabled": false, // solo\r\n\t\t\t\t"protectedBranches"');
    expect([encoding, /[^\r]\n/.test(text)]).toEqual([decode(saved).encoding, false]);
    expect([readFileSync(box.path(`${FILE}.bak`)), box.read(`${FILE}.bak.1`)]).toEqual([
      saved,
      'older',
    ]);
    await expectSecondRunIdle(box, 'update');
  },
);

test('migrate moves the rules, which go on working, and the new file wins', async () => {
  const box = sandbox({
    ...SKILL,
    [LEGACY]: { ...RULES, global: { maxSkillsPerPrompt: 1 } },
    [FILE]: { project: { skills: { deploy: { priority: 'low' } } } },
  });
  await config(box, 'migrate');
  expect(await config(box, 'show')).toMatchObject({
    config: {
      project: {
        skills: { deploy: { priority: 'low', fileTriggers: { pathPatterns: ['k8s/**'] } } },
      },
      workflow: { hooks: { skillActivation: { maxSkillsPerPrompt: 1 } } },
    },
    problems: [],
  });
  expect([box.exists(LEGACY), box.exists(`${LEGACY}.bak`)]).toEqual([false, true]);
  expect((await box.hook('UserPromptSubmit', { prompt: 'start the rollout' })).context).toContain(
    '- deploy:',
  );
  await expectSecondRunIdle(box, 'migrate');
});

test.each([
  ['update', FILE, '{"workflow": '],
  ['migrate', LEGACY, '{"skills": '],
  ['migrate', LEGACY, '"text"'],
])('%s leaves a broken %s alone', async (verb, file, text) => {
  const box = sandbox({ [file]: text });
  expect(await box.cli(['config', verb])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(file),
  });
  expect(box.git('status', '--porcelain')).toBe('');
});
