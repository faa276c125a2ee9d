import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pluginRoot, sandbox, start, systemPath } from '../support/sandbox.ts';

const packages = join(pluginRoot, 'node_modules');
const realBun = join(packages, '@oven', readdirSync(join(packages, '@oven')).sort()[0], 'bin/bun');

/** A copy of the plugin that has every package but those named. */
function pluginWithout(missing) {
  const box = sandbox({}, { branch: 'main' });
  const root = box.path('../the "plugin"');
  for (const name of ['bin', 'hooks', 'src', 'package.json'])
    cpSync(join(pluginRoot, name), join(root, name), { recursive: true });
  mkdirSync(join(root, 'node_modules'));
  for (const name of readdirSync(packages).filter((found) => !missing.test(found)))
    symlinkSync(join(packages, name), join(root, 'node_modules', name));
  const commit = (env = {}) =>
    box.hook(
      'PreToolUse',
      { tool_name: 'Bash', tool_input: { command: 'git commit -m x' } },
      { env: { CLAUDE_PLUGIN_ROOT: root, ...env } },
    );
  return { box, root, commit };
}

test.each(['~/.bun/bin', '~/tools'])('Bun is found in %s', async (folder) => {
  const { box, commit } = pluginWithout(/^@oven$/);
  mkdirSync(box.path(folder), { recursive: true });
  symlinkSync(realBun, box.path(`${folder}/bun`));
  expect((await commit({ PATH: `${systemPath}:${box.path('~/tools')}` })).decision).toBe('deny');
});

test.each([
  [/^@oven$/, 'Bun was not found'],
  [/./, 'its packages are missing'],
])(
  'without %s the person gets one message with the fix, and nothing is blocked',
  async (missing, cause) => {
    const { box, root, commit } = pluginWithout(missing);
    expect((await commit()).raw).toEqual({
      systemMessage: expect.stringMatching(`${cause}.*npm ci.*the "plugin"`),
    });
    expect((await commit()).raw).toBeUndefined();
    expect(await start(join(root, 'bin/workflow'), ['doctor'], { env: box.env })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(cause),
    });
  },
);

test('with one package missing, the hook says so and the doctor names it', async () => {
  const { box, root, commit } = pluginWithout(/^unbash$/);
  expect((await commit()).notice).toContain('npm ci');
  expect((await start(join(root, 'bin/workflow'), ['doctor'], { env: box.env })).stdout).toContain(
    'Packages are missing: unbash',
  );
});

test('an entry is compiled on its second use, and again once it is damaged or its source changed', async () => {
  const { box, root, commit } = pluginWithout(/^$/);
  mkdirSync(join(root, '.git'));
  const source = join(root, 'src/git/guard/wording.ts');
  // Some shells compare whole seconds.
  const change = (file, text, seconds) => {
    writeFileSync(file, text);
    utimesSync(file, new Date(), new Date(Date.now() + seconds * 1000));
  };
  for (const _ of [1, 2]) await commit();
  change(source, readFileSync(source, 'utf8').replaceAll('protected', 'sacred'), 5);
  expect((await commit()).reason).toContain('is protected');
  await box.hook('SessionStart', {}, { env: { CLAUDE_PLUGIN_ROOT: root } });
  expect((await commit()).reason).toContain('is sacred');

  await commit();
  const [version] = box.read('../data/compiled/shell.stamp').split(' ');
  change(join(box.data, `compiled/shell-${version}.js`), '// does nothing', 5);
  expect((await commit()).decision).toBe('deny');
});

test("a project's broken tsconfig.json or package.json is no concern of Bun's", async () => {
  const box = sandbox({ 'tsconfig.json': '{"compilerOptions": [', 'package.json': '{' });
  expect((await box.hook('SessionStart')).notice).toBeUndefined();
  expect(await box.cli(['list'])).toMatchObject({ code: 0, stderr: '' });
});
