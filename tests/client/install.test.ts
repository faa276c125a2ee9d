import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bash, converse, runClient } from '../support/client.ts';
import { pluginRoot, sandbox, start } from '../support/sandbox.ts';

const SLOW = { timeout: 600_000 };
const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, encoding: 'utf8' }).trim();

/** The sandbox's npm installs from the packages that this checkout's own install cached. */
function newUser() {
  const box = sandbox(
    {
      'plans/limit/tasks.md': '- [ ] First\n',
      'tsconfig.json': {},
      'a.ts': '',
      '.gitignore': 'node_modules',
    },
    { branch: 'main' },
  );
  const settings = ['cache', 'registry', 'cafile']
    .map((key) => [key, npm(pluginRoot, 'config', 'get', key)])
    .filter(([, value]) => value !== 'null');
  for (const [key, value] of [...settings, ['prefer_offline', 'true']])
    box.env[`npm_config_${key}`] = value;
  box.write({
    '~/.npmrc': `${settings.map((pair) => pair.join('=')).join('\n')}\nprefer-offline=true\naudit=false\n`,
  });
  return box;
}

async function install(box, marketplace) {
  for (const args of [
    ['marketplace', 'add', marketplace],
    ['install', 'workflow@workflow'],
  ]) {
    const { code, stdout, stderr } = await runClient(box, ['plugin', ...args]);
    expect(code, stdout + stderr).toBe(0);
  }
}

async function expectItWorks(box) {
  const run = await converse(box, '/workflow:status', {
    plugin: false,
    steps: [bash('git commit --allow-empty -m x'), bash('workflow doctor')],
  });
  expect(run.seen[0]).toContain('Open work: limit');
  expect(run.seen[0]).toContain('plans/limit/tasks.md');
  expect(run.results).toEqual([
    expect.stringContaining('protected'),
    expect.stringMatching(/^(ok .*\n?)+$/),
  ]);
}

/** Linux only: the processes that were started from a folder. */
const processesFrom = (folder) =>
  readdirSync('/proc').filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(folder);
    } catch {
      return false;
    }
  });

test(
  'from a git URL: it works with no Bun on PATH, stays small, and leaves no process',
  SLOW,
  async () => {
    const box = newUser();
    const source = box.path('../the source');
    const files = execFileSync('git', ['ls-files', '-z', '-co', '--exclude-standard'], {
      cwd: pluginRoot,
      encoding: 'utf8',
    }).split('\0');
    for (const file of files.filter((name) => name && existsSync(join(pluginRoot, name))))
      cpSync(join(pluginRoot, file), join(source, file));
    for (const args of [
      ['init', '-q'],
      ['add', '-A'],
      ['commit', '-qm', 'release'],
    ])
      box.git('-C', source, ...args);
    const plugins = [
      { name: 'workflow', source: { source: 'url', url: `file://${encodeURI(source)}` } },
    ];
    box.write({
      '../market/.claude-plugin/marketplace.json': {
        name: 'workflow',
        owner: { name: 'Test' },
        plugins,
      },
    });
    await install(box, box.path('../market'));
    await expectItWorks(box);

    const [{ installPath }] = JSON.parse(box.read('~/.claude/plugins/installed_plugins.json'))
      .plugins['workflow@workflow'];
    expect(
      Number.parseInt(execFileSync('du', ['-sm', installPath], { encoding: 'utf8' }), 10),
    ).toBeLessThan(350);
    expect(
      ['node_modules/@anthropic-ai', 'tests/node_modules'].filter((path) =>
        existsSync(join(installPath, path)),
      ),
    ).toEqual([]);
    if (process.platform !== 'linux') return;

    symlinkSync(join(pluginRoot, 'node_modules'), box.path('node_modules'));
    const edit = [
      { tool: 'Write', input: { file_path: box.path('b.ts'), content: 'export const b = 1;' } },
      bash('grep -la "cache/workflo[w]/" /proc/[0-9]*/cmdline'),
    ];
    expect((await converse(box, 'edit', { plugin: false, steps: edit })).results[1]).toContain(
      '/proc/',
    );
    expect((await runClient(box, ['plugin', 'uninstall', 'workflow@workflow'])).code).toBe(0);
    await expect.poll(() => processesFrom(installPath), { timeout: 30_000 }).toEqual([]);
  },
);

test('from the npm tarball: it gives the CLI, and the client can install it', SLOW, async () => {
  const box = newUser();
  const tarball = join(
    box.base,
    npm(pluginRoot, 'pack', '--silent', '--pack-destination', box.base),
  );
  const prefix = box.path('../global tools');
  const installed = await start(
    'npm',
    ['install', '--global', '--ignore-scripts', '--prefix', prefix, tarball],
    {
      env: box.env,
    },
  );
  expect(installed.code, installed.stderr).toBe(0);
  const listed = await start(join(prefix, 'bin/workflow'), ['list'], {
    cwd: box.project,
    env: box.env,
  });
  expect(listed.stdout).toContain('limit');
  await install(box, join(prefix, 'lib/node_modules/claude-workflow-plugin'));
  await expectItWorks(box);
});
