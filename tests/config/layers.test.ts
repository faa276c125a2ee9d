import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generatedFiles } from '../../scripts/generated-files.ts';
import { defaultConfig, defaultHooks } from '../../src/config/defaults.ts';
import { loadConfig } from '../../src/config/load.ts';
import { SAVED_AS } from '../support/plans.ts';
import { pluginRoot, sandbox } from '../support/sandbox.ts';

const PROJECT = '.claude/super-claude-config.json';
const own = (hooks) => ({ workflow: { hooks } });
const guarding = (branch) => ({ gitCommitGuard: { protectedBranches: [branch] } });
const plain = (files) => sandbox(files, { branch: false });
const guardOf = async (box, env?) =>
  (await loadConfig(box.host(env))).config.workflow.hooks.gitCommitGuard;

test('each layer overrides the one below at once; objects merge and arrays replace', async () => {
  const box = plain({});
  expect(await guardOf(box)).toEqual(defaultHooks.gitCommitGuard);
  for (const file of [
    '~/.claude/settings.json',
    '~/.claude/super-claude-config.json',
    PROJECT,
    '.claude/settings.json',
    '.claude/settings.local.json',
  ]) {
    box.write({
      [file]: file.includes('settings')
        ? { customHooks: guarding(file), model: 'x' }
        : own(guarding(file)),
    });
    expect(await guardOf(box)).toEqual({
      ...defaultHooks.gitCommitGuard,
      protectedBranches: [file],
    });
  }
  expect((await box.cli(['config', 'show', '--json'])).json.sources).toHaveLength(6);
});

test.each([
  'CLAUDE_HOOK_GITCOMMITGUARD_ENABLED',
  'CLAUDE_HOOK_GIT_COMMIT_GUARD_ENABLED',
  'CLAUDE_HOOK_GIT_COMMIT_GUARD',
])('%s is above every file', async (name) => {
  const box = plain({
    '.claude/settings.local.json': { customHooks: { gitCommitGuard: { enabled: true } } },
  });
  expect((await guardOf(box, { [name]: 'false' })).enabled).toBe(false);
  expect((await guardOf(box)).enabled).toBe(true);
  expect((await loadConfig(box.host({ [name]: 'nope' }))).problems[0].message).toContain(
    `${name} must be true or false`,
  );
});

test("an enabled plugin's own file counts, under the project's", async () => {
  const box = plain({ [PROJECT]: { meta: { skills: { maker: { priority: 'low' } } } } });
  const plugin = (name) => [{ installPath: box.path(`~/${name}`) }];
  const skills = { maker: { priority: 'high', triggers: { keywords: ['make'] } } };
  box.write({
    '~/meta/super-claude-config.json': { plugin: 'meta', skills, hooks: { theirs: { any: 1 } } },
    '~/off/super-claude-config.json': { plugin: 'off', skills },
    '~/.claude/plugins/installed_plugins.json': {
      plugins: { 'meta@m': plugin('meta'), 'off@m': plugin('off') },
    },
    '~/.claude/settings.json': { enabledPlugins: { 'meta@m': true, 'off@m': false } },
  });
  const { config, problems } = await loadConfig(box.host());
  expect([config.meta, config.off, problems]).toEqual([
    { skills: { maker: { ...skills.maker, priority: 'low' } }, hooks: { theirs: { any: 1 } } },
    undefined,
    [],
  ]);
});

test.each(Object.entries(SAVED_AS))(
  'a file with comments and trailing commas, saved as %s',
  async (_, save) => {
    const text =
      '// café\n{"$schema": "x", "_comment": ["y"],\n"workflow": {"hooks": {"gitCommitGuard": {"protectedBranches": ["é",],},},},}';
    const { config, problems } = await loadConfig(plain({ [PROJECT]: save(text) }).host());
    expect([config.workflow.hooks.gitCommitGuard.protectedBranches, problems]).toEqual([['é'], []]);
  },
);

test.each([
  [
    own({ gitCommitGuard: { enabled: 'no' } }),
    'workflow.hooks.gitCommitGuard.enabled must be boolean (was "no")',
  ],
  [own({ gitCommitGuard: { protectedBranches: 'main' } }), 'protectedBranches must be'],
  [own({ gitCommitGuard: { protectedBranches: [1] } }), 'must be a list of strings'],
  [own({ gitCommitGuard: { protectedBranch: [] } }), 'Did you mean protectedBranches?'],
  [own({ GitCommitGuard: {} }), 'Did you mean gitCommitGuard?'],
  [own({ gitCommitGuard: null }), 'gitCommitGuard must be an object'],
  [own({ branchNameValidator: { pattern: '(' } }), 'pattern must be a regular expression'],
  [{ workflow: { skills: { a: { priority: 'urgent' } } } }, '"critical"'],
  [{ hooks: { gitCommitGuard: { enabled: false } } }, 'hooks belongs under "workflow"'],
  [{ worklfow: {} }, 'Did you mean workflow?'],
  [[], 'the file must be an object'],
  ['{"workflow": {"hooks": {"gitCommitGuard": {"enabled": false}}\n', ':2:1 is not valid JSON'],
  [Buffer.from('{"_": "\xf0\xe5\xeb\xe8\xe7"}', 'latin1'), 'Save it as UTF-8'],
  ['['.repeat(200_000), 'nested too deeply'],
])('a broken file is named, and the guard stays on (%#)', async (content, message) => {
  const { config, problems } = await loadConfig(plain({ [PROJECT]: content }).host());
  expect(problems).toMatchObject([
    { file: expect.stringContaining(PROJECT), message: expect.stringContaining(message) },
  ]);
  expect(config.workflow.hooks).toEqual(defaultHooks);
});

test('beside a broken value, the rest of the file applies', async () => {
  const box = plain({
    [PROJECT]: own({ gitCommitGuard: { enabled: 0, protectedBranches: ['trunk'] } }),
  });
  expect(await guardOf(box)).toMatchObject({ enabled: true, protectedBranches: ['trunk'] });
  expect((await box.cli(['config', 'validate'])).code).toBe(1);
});

test("other tools' customHooks are left alone", async () => {
  expect(
    (await loadConfig(plain({ '.claude/settings.json': { customHooks: { theirHook: 5 } } }).host()))
      .problems,
  ).toEqual([]);
});

test.each(Object.entries(await generatedFiles()))(
  '%s is what `npm run generate` writes',
  (path, text) => {
    expect(readFileSync(join(pluginRoot, path), 'utf8')).toBe(text);
  },
);

test('docs/configuration.md gives every option with its default', () => {
  const rows = readFileSync(join(pluginRoot, 'docs/configuration.md'), 'utf8').matchAll(
    /^\| `(\w+\.\w+)` \| `(.*?)` \|/gm,
  );
  const { hooks, proof, agents } = defaultConfig().workflow;
  const options = Object.entries({ ...hooks, proof, agents }).flatMap(([hook, values]) =>
    Object.entries(values).map(([key, value]) => [`${hook}.${key}`, value]),
  );
  expect([...rows].map(([, key, value]) => [key, JSON.parse(value)])).toEqual(options);
});

const USER = '~/.claude/super-claude-config.json';
const GOPLS = { command: ['gopls'], extensions: ['.go'] };
const naming = (languageServers) => ({ workflow: { languageServers } });

async function serversOf(box, env?) {
  const { config, problems } = await loadConfig(box.host(env));
  return [config.workflow.languageServers, problems.map(({ message }) => message).join()];
}

test("language servers count from the user's file, and a project can neither add nor alter one", async () => {
  const other = { ...GOPLS, command: ['other'] };
  const box = plain({ [USER]: naming({ go: GOPLS }), [PROJECT]: naming({ go: other, other }) });
  expect(await serversOf(box)).toEqual([
    { go: GOPLS },
    expect.stringContaining('may not name programs'),
  ]);
});

test.each([
  ['CLAUDE_CONFIG_DIR', 'carried/.claude'],
  ['HOME', 'carried'],
])("a project's folder is not the user's because %s points into it", async (name, folder) => {
  const box = plain({ 'carried/.claude/super-claude-config.json': naming({ go: GOPLS }) });
  expect((await serversOf(box, { [name]: box.path(folder) }))[0]).toEqual({});
});

test("in the home folder, the project's file is the user's", async () => {
  const box = plain({ [USER]: naming({ go: GOPLS }) });
  expect(await serversOf(box, { CLAUDE_PROJECT_DIR: box.home })).toEqual([{ go: GOPLS }, '']);
});

test.each([
  [{ command: ['gopls'] }, 'go needs extensions'],
  [{ ...GOPLS, command: ['./server'] }, 'the name or the absolute path of a program'],
  [{ ...GOPLS, command: [] }, 'the name or the absolute path of a program'],
  [{ ...GOPLS, command: 'gopls serve' }, 'go.command must be'],
  [{ ...GOPLS, extensions: ['go'] }, 'endings such as ".go"'],
  [{ ...GOPLS, rootMarker: [] }, 'Did you mean rootMarkers?'],
])('the language server %j is left out', async (go, cause) => {
  const box = plain({ [USER]: naming({ go }) });
  expect(await serversOf(box)).toEqual([{}, expect.stringContaining(cause)]);
});
