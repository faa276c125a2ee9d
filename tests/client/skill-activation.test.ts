import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { installedSkills } from '../../src/client/skills.ts';
import { hostFrom } from '../../src/io/host.ts';
import { recordRequests } from '../../src/skills/authoring/trials/scripted-model.ts';
import { skillText, withRules } from '../skills/activation/support.ts';
import { clientBinary, converse, runClient } from '../support/client.ts';
import { pluginRoot, sandbox, start } from '../support/sandbox.ts';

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

const PROBE = skillText('Probe.');
const probes = (...paths) => Object.fromEntries(paths.map((path) => [`${path}/SKILL.md`, PROBE]));
const switches = (value, ...names) => ({
  skillOverrides: Object.fromEntries(names.map((name) => [name, value])),
});
const probesIn = (text) =>
  [...text.matchAll(/^- (\S+)(?: \(\S+\))?: Probe\./gm)].map(([, name]) => name).sort();

/** What the client lists when started in `folder`, once it is seen that we find the same. */
async function agreedOn(box, folder = '.', env = {}) {
  const project = box.path(folder);
  const { seen } = await converse({ ...box, project }, 'hello', { plugin: false, env });
  const host = hostFrom({ ...box.env, ...env, CLAUDE_PROJECT_DIR: project }, project);
  const found = installedSkills(host).filter(
    ({ modelInvocable, description }) => modelInvocable && description === 'Probe.',
  );
  expect(found.map(({ name }) => name).sort()).toEqual(probesIn(seen[0]));
  return probesIn(seen[0]);
}

test("a marketplace's entry names a plugin's skills, wherever the plugins are kept", async () => {
  const plugins = [
    { name: 'chosen', source: './', strict: false, skills: ['./skills/a'] },
    { name: 'added', source: './added', skills: ['./more/d'], commands: ['./e.md'] },
    { name: 'torn', source: './torn', strict: false, skills: ['./skills/f'] },
  ];
  const box = sandbox({
    '~/shop/.claude-plugin/marketplace.json': { name: 'shop', owner: { name: 'Shop' }, plugins },
    ...probes('~/shop/skills/a', '~/shop/skills/b', '~/shop/added/skills/c', '~/shop/added/more/d'),
    '~/shop/added/e.md': PROBE,
    '~/shop/torn/.claude-plugin/plugin.json': { name: 'torn' },
    ...probes('~/shop/torn/skills/f'),
  });
  const env = { CLAUDE_CODE_PLUGIN_CACHE_DIR: box.path('~/moved') };
  await runClient(box, ['plugin', 'marketplace', 'add', box.path('~/shop')], { env });
  for (const { name } of plugins)
    await runClient(box, ['plugin', 'install', `${name}@shop`], { env });
  expect(await agreedOn(box, '.', env)).toEqual(['added:c', 'added:d', 'added:e', 'chosen:a']);
});

test("the repository's local settings apply in a subfolder and in a worktree", async () => {
  const names = ['root', 'sub', 'tree', 'both'];
  const box = sandbox({ 'sub/a': '', ...probes(...names.map((n) => `~/.claude/skills/${n}`)) });
  box.git('worktree', 'add', '-q', box.path('~/tree'));
  box.write({
    '.claude/settings.local.json': switches('off', 'root', 'both'),
    'sub/.claude/settings.local.json': { skillOverrides: { sub: 'off', both: 'on' } },
    '~/tree/.claude/settings.local.json': switches('off', 'tree'),
  });
  expect(await agreedOn(box, 'sub')).toEqual(['tree']);
  expect(await agreedOn(box, '~/tree')).toEqual(['sub']);
});

/** Shows `etc` over /etc to one program alone, so that the machine's own settings are never touched. */
const OVER_ETC = 'mount -t overlay overlay -o lowerdir="$0":/etc /etc && exec "$@"';
const privately = (etc, ...command) => ['-rm', 'sh', '-c', OVER_ETC, etc, ...command];
const canMount = spawnSync('unshare', privately(import.meta.dirname, 'true')).status === 0;

describe.skipIf(!canMount)('managed settings', () => {
  function managed(files) {
    const box = withRules({ schema });
    for (const [name, content] of Object.entries(files))
      box.write({ [`~/etc/claude-code/${name}`]: content });
    const run = (command, env = {}) =>
      start('unshare', privately(box.path('~/etc'), ...command), {
        cwd: box.project,
        env: { ...box.env, ...env },
      });
    return {
      ...box,
      cli: async (...args) => (await run([join(pluginRoot, 'bin/workflow'), ...args])).stdout,
      /** What the model is sent. */
      async converse(prompt, ...args) {
        const requests = await recordRequests(undefined, async (url) => {
          await run([clientBinary, '-p', prompt, ...args], {
            ANTHROPIC_BASE_URL: url,
            ANTHROPIC_API_KEY: 'dummy',
            CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
          });
        });
        // They are JSON.
        return requests.join('\n').replaceAll('\\n', '\n');
      },
    };
  }

  test('outrank the rest, and bring skills of their own', async () => {
    const box = managed({
      'managed-settings.json': switches('off', 'a'),
      'managed-settings.d/10-more.json': switches('off', 'b'),
      ...probes('.claude/skills/firm'),
    });
    box.write({
      ...probes('.claude/skills/a', '.claude/skills/b', '.claude/skills/c'),
      '.claude/settings.local.json': switches('on', 'a'),
    });
    const { ranking } = JSON.parse(await box.cli('skill', 'match', 'probe', '--json'));
    expect(probesIn(await box.converse('hello'))).toEqual(['c', 'firm']);
    expect(ranking.map(({ skill }) => skill).sort()).toEqual(['c', 'firm']);
  });

  test.each([
    [{ allowManagedHooksOnly: true }, false],
    [{ disableAllHooks: true }, false],
    [{ allowManagedHooksOnly: true, enabledPlugins: { 'workflow@workflow': true } }, true],
  ])('under %j, doctor knows whether the hooks run', async (settings, doRun) => {
    const box = managed({ 'managed-settings.json': settings });
    // The client goes by the plugin's name, and installing the whole plugin takes minutes.
    const hooks = [{ type: 'command', command: 'echo the hook ran' }];
    box.write({
      '~/shop/.claude-plugin/marketplace.json': {
        name: 'workflow',
        owner: { name: 'Shop' },
        plugins: [{ name: 'workflow', source: './' }],
      },
      '~/shop/hooks/hooks.json': { hooks: { UserPromptSubmit: [{ hooks }] } },
    });
    await runClient(box, ['plugin', 'marketplace', 'add', box.path('~/shop')]);
    await runClient(box, ['plugin', 'install', 'workflow@workflow']);
    expect((await box.converse('hello')).includes('the hook ran')).toBe(doRun);
    expect((await box.cli('doctor')).includes('guard of this plugin is off')).toBe(!doRun);
  });
});
