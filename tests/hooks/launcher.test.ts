import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pluginRoot, sandbox, start, systemPath } from '../support/sandbox.ts';

const packages = join(pluginRoot, 'node_modules');
const platformPackage = join('@oven', readdirSync(join(packages, '@oven')).sort()[0]);
const realBun = [join(platformPackage, 'bin/bun'), 'bun/bin/bun.exe']
  .map((path) => join(packages, path))
  .find(existsSync);
/** What the bun package holds in Bun's place until its install script has run. */
const STUB = 'echo "Error: the postinstall script was not run." >&2\nexit 1\n';

const BUN_PACKAGES = /^(@oven|bun)$/;

/** A copy of the plugin that has every package but those named. */
function pluginWithout(missing) {
  const box = sandbox({}, { branch: 'main', isCompiled: false });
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
  const { box, commit } = pluginWithout(BUN_PACKAGES);
  mkdirSync(box.path(folder), { recursive: true });
  symlinkSync(realBun, box.path(`${folder}/bun`));
  expect((await commit({ PATH: `${systemPath}:${box.path('~/tools')}` })).decision).toBe('deny');
});

test.each([
  ['that emptied the package for this platform', [platformPackage]],
  ['that had to download it', []],
])('Bun is found after an install script %s', async (_, emptyFolders) => {
  const { root, commit } = pluginWithout(BUN_PACKAGES);
  for (const folder of ['bun/bin', ...emptyFolders])
    mkdirSync(join(root, 'node_modules', folder), { recursive: true });
  symlinkSync(realBun, join(root, 'node_modules/bun/bin/bun.exe'));
  expect((await commit()).decision).toBe('deny');
});

test("the bun package's stub is not taken for Bun", async () => {
  const { root, commit } = pluginWithout(BUN_PACKAGES);
  mkdirSync(join(root, 'node_modules/bun/bin'), { recursive: true });
  writeFileSync(join(root, 'node_modules/bun/bin/bun.exe'), STUB, { mode: 0o755 });
  expect((await commit()).notice).toContain('Bun was not found');
});

test.each([
  [BUN_PACKAGES, 'Bun was not found'],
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
  const source = join(root, 'src/guards/git/wording.ts');
  // Some shells compare whole seconds.
  const change = (file, text, seconds) => {
    writeFileSync(file, text);
    utimesSync(file, new Date(), new Date(Date.now() + seconds * 1000));
  };
  for (const _ of [1, 2]) await commit();
  change(source, readFileSync(source, 'utf8').replaceAll('protected', 'sacred'), 5);
  expect((await commit()).reason).toContain('is protected');
  await box.hook('SessionStart', {}, { env: { CLAUDE_PLUGIN_ROOT: root } });
  await expect.poll(() => box.exists('../data/compiled/shell.stamp')).toBe(false);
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

const wiring = JSON.parse(readFileSync(join(pluginRoot, 'hooks/hooks.json'), 'utf8')).hooks;
const everyHook = Object.values(wiring).flatMap((groups) => groups.flatMap(({ hooks }) => hooks));

test("with the plugin's folder gone, no hook blocks and the person is told once", async () => {
  const box = sandbox({ '../data/sessions/session-1/started.jsonl': '' }, { branch: false });
  const { env } = box.host({ CLAUDE_PLUGIN_ROOT: box.path('../gone') });
  const runs = [];
  for (const { command } of [...everyHook, ...everyHook])
    runs.push(await start('/bin/sh', ['-c', command], { env }));
  expect(runs.filter(({ code, stdout, stderr }) => code !== 0 || stdout || stderr)).toEqual([
    { code: 0, stderr: '', stdout: expect.stringMatching(/^\{"systemMessage":".*restart/) },
  ]);
});

test('every hook names its shell, so that Windows takes Git Bash', () => {
  expect(new Set(everyHook.map(({ shell }) => shell))).toEqual(new Set(['bash']));
});

test.each(['js', 'js.jsc'])(
  'status still answers when its compiled %s is cut short',
  async (ending) => {
    const box = sandbox({}, { branch: false, isCompiled: false });
    for (const _ of [1, 2, 3]) await box.cli(['list']);
    const [version] = box.read('../data/compiled/status.stamp').split(' ');
    const file = join(box.data, `compiled/status-${version}.${ending}`);
    const { size } = statSync(file);
    truncateSync(file, Math.floor(size / 2));
    utimesSync(file, 0, 0);
    for (const _ of [1, 2]) expect(await box.cli(['list'])).toMatchObject({ code: 0, stderr: '' });
    expect(statSync(file).size).toBe(size);
  },
);

test("the CLI is compiled on its second use, and a terminal's copy is kept apart", async () => {
  const box = sandbox({}, { branch: false, isCompiled: false });
  const compiled = '~/.claude/plugins/data/workflow-workflow/compiled';
  const detect = () => box.cli(['detect'], { env: { WORKFLOW_DATA: '' } });
  const fromSource = await detect();
  await detect();
  const stamps = ['terminal/cli.stamp', 'cli.stamp'].map((name) =>
    box.exists(`${compiled}/${name}`),
  );
  expect([stamps, await detect()]).toEqual([[true, false], fromSource]);
});

test('the hook at exit spends none of its time on compiling', async () => {
  const box = sandbox();
  for (const _ of [1, 2]) await box.hook('SessionEnd');
  expect(box.exists('../data/compiled/session-end.stamp')).toBe(false);
});

test('the CLI finds its folder from a Windows path', async () => {
  const box = sandbox({}, { branch: false });
  // Here these are plain names, which stand for a folder on a drive and the script in it.
  symlinkSync(join(pluginRoot, 'bin'), box.path('C:\\plugin\\bin'));
  cpSync(join(pluginRoot, 'bin/workflow'), box.path('C:\\plugin\\bin\\workflow'));
  const run = await start('sh', ['C:\\plugin\\bin\\workflow', '--version'], {
    cwd: box.project,
    env: box.env,
  });
  expect(run.stdout).toMatch(/^\d+\.\d+/);
});

test("the permission hook loads none of Node's modules that are slow to start", async () => {
  const box = sandbox();
  const event = { tool_name: 'Bash', tool_input: { command: 'workflow list' } };
  for (const _ of [1, 2]) await box.hook('PreToolUse', event);
  const [version] = box.read('../data/compiled/permission.stamp').split(' ');
  const loaded = box
    .read(`../data/compiled/permission-${version}.js`)
    .matchAll(/require\("(?:node:)?(\w+)"\)/g);
  expect(new Set([...loaded].map(([, name]) => name))).toEqual(new Set(['fs', 'path']));
});
