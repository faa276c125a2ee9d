import { readFileSync, symlinkSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SAVED_AS, TASKS, TASKS_FILE } from '../support/plans.ts';
import { sandbox } from '../support/sandbox.ts';

const LIST = '- [x] First\n- [ ] Second\n';
const SPEC = `## Acceptance\n- [ ] Not a task\n\n## Implementation Tasks\n${LIST}`;
const status = async (box, ...args) => (await box.cli(['status', ...args, '--json'])).json;

test.each([
  ['plans/a/tasks.md', 'native', LIST],
  ['plans/a/TASKS.md', 'native', LIST],
  ['openspec/changes/a/tasks.md', 'openspec', LIST],
  ['plans/a-tasklist.md', 'pair', LIST],
  ['.cwf/a/a-tasklist.md', 'pair', LIST],
  ['plans/active/a/a-tasks.md', 'pair', LIST],
  ['specs/001-a/tasks.md', 'spec-kit', LIST],
  ['.requirements/a.md', 'spec-file', SPEC],
  ['.requirements/2026-01-02-1430-a/07-requirements-spec.md', 'spec-file', SPEC],
  ['.WIP/a/plan-first.md', 'spec-file', SPEC],
])('%s is read, ticked, restored and archived where it is', async (path, layout, text) => {
  const box = sandbox({ [path]: text, 'src/x': '', 'openspec/changes/archive/old/tasks.md': LIST });
  const chosen = await box.cli(['work', 'a', '--json'], { cwd: 'src' });
  expect(chosen.json).toMatchObject({
    layout,
    active: true,
    tasks: { total: 2, done: 1 },
    next: { id: '2', text: 'Second' },
  });
  expect((await box.hook('SessionStart', { source: 'startup' })).context).toContain(
    'Next task: 2 Second',
  );
  await box.cli(['task', 'done', '2']);
  expect(box.read(path)).toBe(text.replace('[ ] Second', '[x] Second'));
  expect((await box.cli(['list', '--json'])).json.work).toMatchObject([{ status: 'complete' }]);
  if (layout === 'openspec') return;
  expect((await box.cli(['archive'])).code).toBe(0);
  expect((await box.cli(['list', '--json'])).json.work).toEqual([]);
  expect((await box.cli(['list', '--status', 'archived', '--json'])).json.work).toMatchObject([
    { active: false, tasks: { done: 2 } },
  ]);
});

test('a spec at any path can be the active work', async () => {
  const box = sandbox({ 'docs/idea.md': SPEC });
  await box.cli(['work', 'idea.md'], { cwd: 'docs' });
  expect(await status(box)).toMatchObject({ name: 'idea', tasks: { total: 2 } });
});

test.each([
  ['plans/a/plan.md', 'plans/a/tasks.md'],
  ['plans/a-plan.md', 'plans/a-tasklist.md'],
])('%s stands for its work', async (document, path) => {
  expect(await status(sandbox({ [document]: '# Plan', [path]: LIST }), document)).toMatchObject({
    name: 'a',
    path,
  });
});

test('a list outside the project can be shown by its absolute path, but not worked on', async () => {
  const box = sandbox({ '../their-tasks.md': LIST });
  expect((await status(box, box.path('../their-tasks.md'))).tasks.total).toBe(2);
  expect((await box.cli(['work', box.path('../their-tasks.md')])).stderr).toContain(
    'outside the project',
  );
});

test.each(Object.entries(SAVED_AS))(
  'a list saved as %s keeps every other byte',
  async (_, save) => {
    const text = '- [ ] T1 Café\n- [ ] T2 Two\n';
    const box = sandbox({ [TASKS_FILE]: save(text) });
    expect((await status(box)).next.text).toBe('Café');
    await box.cli(['task', 'done', 'T2']);
    expect(readFileSync(box.path(TASKS_FILE))).toEqual(save(text.replace('[ ] T2', '[x] T2')));
  },
);

test('with no name: the active work, else the branch, else the only one, else a list', async () => {
  const box = sandbox({ 'plans/login/tasks.md': LIST });
  expect((await status(box)).name).toBe('login');
  box.write({ 'plans/login-form/tasks.md': LIST });
  expect(await box.cli(['status'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Choose with[\s\S]*login-form/),
  });
  box.git('switch', '-qc', 'feat/EC-100-login-form');
  expect((await status(box)).name).toBe('login-form');
  await box.cli(['work', 'login']);
  expect((await status(box)).name).toBe('login');
  expect(box.git('status', '--porcelain')).toBe('?? plans/login-form/');
});

test('each worktree has its own active work', async () => {
  const box = sandbox({ 'plans/a/tasks.md': LIST, 'plans/b/tasks.md': LIST });
  box.git('worktree', 'add', '-q', '../other', '-b', 'feat/other');
  await box.cli(['work', 'a']);
  await box.cli(['work', 'b'], { cwd: '../other' });
  expect((await status(box)).name).toBe('a');
  expect((await box.hook('SessionStart', { cwd: box.path('../other') })).context).toContain(
    'Active work: b',
  );
});

test('the list is latest first and can be filtered', async () => {
  const box = sandbox({ 'plans/old/tasks.md': LIST, [TASKS_FILE]: TASKS });
  utimesSync(box.path('plans/old/tasks.md'), 1000, 1000);
  const names = async (...args) =>
    (await box.cli(['list', '--json', ...args])).json.work.map(({ name }) => name);
  expect(await names()).toEqual(['limit', 'old']);
  expect(await names('--status', 'in-progress')).toEqual(['old']);
});

test('new work is active, even without git, and is never overwritten', async () => {
  const box = sandbox({}, { branch: false });
  expect((await box.cli(['new', 'login', '--goal', "Don't $(run)", '--json'])).json).toMatchObject({
    status: 'draft',
    active: true,
  });
  expect((await box.cli(['new', 'login'])).stderr).toContain('already exists');
  expect(box.read('plans/login/tasks.md')).toContain("**Goal:** Don't $(run)");
});

test.each([['../out'], ['Bad Name'], ['archive'], ['ok', '--dir', '../out']])(
  'new %s is refused',
  async (...args) => {
    const box = sandbox();
    expect((await box.cli(['new', ...args])).code).toBe(1);
    expect([box.exists('../out'), box.git('status', '--porcelain')]).toEqual([false, '']);
  },
);

test('neither a path nor a link leads out of the project', async () => {
  const box = sandbox({ '../outside/tasks.md': LIST, 'plans/.keep': '' });
  symlinkSync(box.path('../outside'), box.path('plans/linked'));
  for (const name of ['../outside', 'linked']) {
    expect((await box.cli(['task', 'done', '2', '--work', name])).stderr).toContain(
      'outside the project',
    );
  }
  expect(box.read('../outside/tasks.md')).toBe(LIST);
});

test('a broken active.json stops neither a checkpoint nor an archive, and choosing a change repairs it', async () => {
  const box = sandbox({
    'plans/a/tasks.md': '- [x] Done',
    'openspec/changes/b/tasks.md': LIST,
    'openspec/active.json': '{"cha',
  });
  for (const args of [
    ['checkpoint', 'x', '--work', 'b'],
    ['archive', 'a'],
    ['work', 'b'],
  ])
    expect((await box.cli(args)).stderr).toBe('');
  expect([(await status(box)).active, box.read('openspec/active.json.bak')]).toEqual([
    true,
    '{"cha',
  ]);
});

test('a file past the size limit is named, and other work is still listed', async () => {
  const box = sandbox({ 'plans/a/tasks.md': LIST }, { branch: false });
  box.write({ 'plans/huge/tasks.md': 'x'.repeat(9 * 2 ** 20) });
  expect((await box.cli(['list', '--json'])).json).toMatchObject({
    work: [{ name: 'a' }],
    problems: [expect.stringContaining('limit of 8 MB')],
  });
});

test('--tasks lists every box, and --clear leaves nothing active', async () => {
  const box = sandbox({ [TASKS_FILE]: TASKS });
  await box.cli(['work', 'limit']);
  expect((await status(box, '--tasks')).boxes.map(({ id }) => id)).toEqual([
    'P1.1',
    'P1.2',
    'G1.1',
    'P2.1',
    'G2.1',
  ]);
  await box.cli(['work', '--clear']);
  expect((await status(box)).active).toBe(false);
});
