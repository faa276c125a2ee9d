import { describe, expect, test } from 'vitest';
import { CHANGE, FOLDER, under, withOpenSpec } from '../support/openspec.ts';
import { PRICE_FILES, PRICE_PROJECT, priceTests, taskText, WITH_TAX } from '../support/proof.ts';
import { sandbox } from '../support/sandbox.ts';

const LIST = '- [ ] First\n';
const WEB = { cwd: 'apps/web/src' };
const API = { cwd: 'apps/api' };
const MONOREPO = {
  'plans/top/tasks.md': LIST,
  'apps/web/src/index.js': '',
  'apps/web/openspec/changes/dark/tasks.md': LIST,
  'apps/api/.specify/memory/constitution.md': '',
  'apps/api/specs/001-login/tasks.md': LIST,
};

const listed = async (box, where?) =>
  (await box.cli(['list', '--json'], where)).json.work.map(({ path }) => path).sort();
const meant = async (box, where?, ...args) =>
  (await box.cli(['status', ...args, '--json'], where)).json;

test("from the top, the list has each package's work", async () => {
  const box = sandbox({ ...MONOREPO, 'node_modules/x/openspec/changes/theirs/tasks.md': LIST });
  expect(await listed(box)).toEqual([
    'apps/api/specs/001-login/tasks.md',
    'apps/web/openspec/changes/dark/tasks.md',
    'plans/top/tasks.md',
  ]);
});

test("in a package, the list has its own work and the top's", async () => {
  expect(await listed(sandbox(MONOREPO), WEB)).toEqual([
    '../../plans/top/tasks.md',
    'openspec/changes/dark/tasks.md',
  ]);
});

test.each([
  [WEB, 'dark'],
  [API, '001-login'],
  [{}, 'top'],
])('in %j, the nearest work is meant', async (where, name) => {
  expect((await meant(sandbox(MONOREPO), where)).name).toBe(name);
});

test.each([
  [WEB, 'top', '../..'],
  [{}, 'dark', 'apps/web'],
  [{}, 'apps/api/specs/001-login/tasks.md', 'apps/api'],
])('from %j, %s has its checks run in %s', async (where, name, root) => {
  expect((await meant(sandbox(MONOREPO), where, name)).root).toBe(root);
});

test('a name that two packages have is refused, with both paths', async () => {
  const box = sandbox({ ...MONOREPO, 'apps/api/specs/dark/tasks.md': LIST });
  expect((await meant(box, {}, 'dark')).error).toMatch(/Several[\s\S]*apps\/api[\s\S]*apps\/web/);
});

test('source code in a folder called openspec makes no package', async () => {
  const box = sandbox({ 'plans/top/tasks.md': LIST, 'src/openspec/cli.ts': '' });
  await box.cli(['new', 'more'], { cwd: 'src' });
  expect(box.exists('plans/more/tasks.md')).toBe(true);
});

describe('the active work', () => {
  test('chosen in a package is restored at the top', async () => {
    const box = sandbox(MONOREPO);
    await box.cli(['work', 'dark'], WEB);
    expect((await box.hook('SessionStart')).context).toContain('Active work: dark');
  });

  test('chosen at the top stays meant inside a package', async () => {
    const box = sandbox(MONOREPO);
    await box.cli(['work', 'dark']);
    await box.cli(['work', 'top']);
    expect((await meant(box, WEB)).name).toBe('top');
  });

  test('of one package is not meant in another', async () => {
    const box = sandbox(MONOREPO);
    await box.cli(['work', 'dark']);
    expect((await meant(box, API)).name).toBe('001-login');
  });

  test('of a package is cleared from the top', async () => {
    const box = sandbox(MONOREPO);
    await box.cli(['work', 'dark']);
    await box.cli(['work', '--clear']);
    expect((await meant(box, WEB)).active).toBe(false);
  });
});

describe('a task in a package', () => {
  const web = (files) => under('apps/web', files);

  async function started() {
    const tasks = taskText('1.1', 'node --test', PRICE_FILES);
    const box = sandbox({
      ...web({ ...PRICE_PROJECT, [`${FOLDER}/tasks.md`]: tasks }),
      'test/top.test.js': 'throw new Error("the check ran at the top");',
    });
    await box.cli(['task', 'start', '1.1'], WEB);
    return box;
  }

  test.each([[WEB], [{}]])('is proven there, from %j', async (where) => {
    const box = await started();
    box.write(web(WITH_TAX));
    expect((await box.cli(['task', 'done', '1.1', '--json'], where)).json.standing).toBe('proven');
  });

  test('is refused when it weakens a test', async () => {
    const box = await started();
    const emptied = priceTests("test('other', () => {});");
    box.write(web({ 'src/price.js': 'export {};', 'test/price.test.js': emptied }));
    expect((await box.cli(['task', 'done', '1.1', '--json'], WEB)).json.done).toBe(false);
  });

  test('is verified from the top by the history of the branch', async () => {
    const box = await started();
    box.write(web(WITH_TAX));
    await box.cli(['task', 'done', '1.1'], WEB);
    box.commit('feat: tax');
    const { standings } = (await box.cli(['verify', '--base', 'main', '--json'])).json;
    expect(standings).toMatchObject([{ id: '1.1', standing: 'proven' }]);
  });
});

test("a commit leaves out a package's active.json", async () => {
  const box = sandbox(MONOREPO);
  await box.cli(['work', 'dark'], WEB);
  box.write({ 'apps/web/src/index.js': 'dark' });
  await box.cli(['commit', 'create'], { ...WEB, input: 'feat: add dark mode' });
  expect(box.git('status', '--porcelain')).toBe('?? apps/web/openspec/active.json');
});

test("from the top, a package's change is archived in the package", async () => {
  const box = withOpenSpec(under('apps/web', { ...CHANGE, [`${FOLDER}/tasks.md`]: '- [x] a' }));
  await box.cli(['archive', 'add-limit']);
  expect(box.read('apps/web/openspec/specs/limits/spec.md')).toContain('SHALL refuse');
});

test("the project's rules hold inside a package", async () => {
  const box = sandbox({ ...MONOREPO, '.constitution/rules.md': 'No globals.' });
  expect((await box.cli(['constitution'], WEB)).stdout).toContain('No globals.');
});
