import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bash, clientBinary, converse } from '../support/client.ts';
import {
  copySource,
  installed,
  installFrom,
  manage,
  npm,
  release,
  withNpm,
} from '../support/install.ts';
import { pluginRoot, sandbox, shared, start } from '../support/sandbox.ts';

const SLOW = { timeout: 600_000 };
const MOST_MEGABYTES = 350;
const STUB_BYTES_AT_MOST = 10_000;

const PROJECT = {
  'plans/limit/tasks.md': '- [ ] First\n',
  '.gitignore': 'node_modules',
};
const newUser = () => withNpm(sandbox(PROJECT, { branch: 'main' }));

async function run(box, cwd, program, ...args) {
  const env = { ...box.env, CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1' };
  const { code, stdout, stderr } = await start(program, args, { cwd, env });
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

async function expectItWorks(box) {
  const { seen, results } = await converse(box, '/workflow:status', {
    plugin: false,
    steps: [bash('git commit --allow-empty -m x'), bash('workflow doctor')],
  });
  expect(seen[0]).toContain('Open work: limit');
  expect(seen[0]).toContain('plans/limit/tasks.md');
  expect(results).toEqual([
    expect.stringContaining('protected'),
    expect.stringMatching(/^(ok .*\n?)+$/),
  ]);
}

function expectNoTestTools(folder) {
  const megabytes = Number.parseInt(execFileSync('du', ['-sm', folder], { encoding: 'utf8' }), 10);
  expect(megabytes).toBeLessThan(MOST_MEGABYTES);
  const tools = ['node_modules/@anthropic-ai', 'tests/node_modules'];
  expect(tools.filter((path) => existsSync(join(folder, path)))).toEqual([]);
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

describe('installed from a git URL', SLOW, () => {
  const user = shared(async (cleanUp) => {
    const box = withNpm(sandbox(PROJECT, { branch: 'main', cleanUp }));
    await installFrom(box, release(box, copySource(box.path('../the source'))));
    return box;
  });

  test('it works with no Bun on PATH, and brings no test tools', async () => {
    const box = await user();
    await expectItWorks(box);
    expectNoTestTools(installed(box).installPath);
  });

  test.runIf(process.platform === 'linux')('uninstalling leaves no process', async () => {
    const box = await user();
    const { installPath } = installed(box);
    box.write({ 'tsconfig.json': {}, 'a.ts': '' });
    symlinkSync(join(pluginRoot, 'node_modules'), box.path('node_modules'));
    const steps = [
      { tool: 'Write', input: { file_path: box.path('b.ts'), content: 'export const b = 1;' } },
      bash('grep -la "cache/workflo[w]/" /proc/[0-9]*/cmdline'),
    ];
    expect((await converse(box, 'edit', { plugin: false, steps })).results[1]).toContain('/proc/');
    await manage(box, 'uninstall', 'workflow@workflow');
    await expect.poll(() => processesFrom(installPath), { timeout: 30_000 }).toEqual([]);
  });
});

test.each([
  ['a fresh clone', {}],
  ['a clone that has the test tools', { '../clone/tests/node_modules/tool/index.js': '' }],
])("the README's commands, in %s, give the plugin and the CLI", SLOW, async (_, extra) => {
  const box = newUser();
  const clone = copySource(box.path('../clone'));
  box.write({ ...extra, '../global tools/bin/.keep': '' });
  const prefix = box.path('../global tools');
  symlinkSync(clientBinary, join(prefix, 'bin/claude'));
  Object.assign(box.env, { npm_config_prefix: prefix, PATH: `${prefix}/bin:${box.env.PATH}` });
  const readme = readFileSync(join(pluginRoot, 'README.md'), 'utf8');
  const [, commands] = /^```sh\n(npm install[\s\S]*?)^```/m.exec(readme);

  await run(box, clone, 'sh', '-ec', commands);
  expect(await run(box, box.project, 'workflow', 'list')).toContain('limit');
  await expectItWorks(box);
  expectNoTestTools(installed(box).installPath);
});

describe.each([
  ['on', '--ignore-scripts=false'],
  ['off', '--ignore-scripts'],
])('with install scripts %s, Bun is found after', SLOW, (state, flag) => {
  async function expectCli(box, cli, packages) {
    const isMoved = statSync(join(packages, 'bun/bin/bun.exe')).size > STUB_BYTES_AT_MOST;
    expect(isMoved).toBe(state === 'on');
    expect(await run(box, box.project, cli, 'list')).toContain('limit');
  }

  test.each(['install', 'ci'])('npm %s', async (verb) => {
    const box = newUser();
    const clone = copySource(box.path('../clone'));
    await run(box, clone, 'npm', verb, flag);
    await expectCli(box, join(clone, 'bin/workflow'), join(clone, 'node_modules'));
  });

  test.each([
    ['npm install -g <tarball>', ['--global'], 'bin', 'lib/node_modules/claude-workflow-plugin'],
    ['npm install <tarball>', [], 'node_modules/.bin', '.'],
  ])('%s', async (_, scope, bin, owner) => {
    const box = newUser();
    const tarball = npm(pluginRoot, 'pack', '--silent', '--pack-destination', box.base);
    const prefix = box.path('../tools');
    await run(box, box.base, 'npm', 'install', ...scope, flag, '--prefix', prefix, `./${tarball}`);
    await expectCli(box, join(prefix, bin, 'workflow'), join(prefix, owner, 'node_modules'));
  });
});
