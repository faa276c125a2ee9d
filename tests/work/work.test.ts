import { readFileSync, symlinkSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SAVED_AS, TASKS, TASKS_FILE } from '../support/plans.ts';
import { sandbox } from '../support/sandbox.ts';

const LIST = '- [x] First\n- [ ] Second\n';
const SPEC = `## Acceptance\n- [ ] Not a task\n\n## Implementation Tasks\n${LIST}`;
const status = async (box, ...args) => (await box.cli(['status', ...args, '--json'])).json;

const STORY = SPEC.replace('Implementation Tasks', 'Tasks / Subtasks');
const HEADED = '### Task 1: First\n- [x] Step\n### Task 2: Second\n- [ ] Second\n';

describe.each([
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
  ['docs/superpowers/plans/2026-01-02-a.md', 'superpowers', HEADED],
  ['docs/plans/2026-01-02-a.md', 'superpowers', HEADED],
  ['.kiro/specs/a/tasks.md', 'kiro', LIST],
  ['docs/stories/1.2.a.md', 'bmad', STORY],
  ['_bmad-output/implementation-artifacts/1-2-a.md', 'bmad', STORY],
])('%s', (path, layout, text) => {
  const finished = text.replace('[ ] Second', '[x] Second');
  const listed = async (box, ...args) => (await box.cli(['list', '--json', ...args])).json.work;

  test('is chosen by name from a subfolder', async () => {
    const box = sandbox({ [path]: text, 'src/x': '' });
    expect((await box.cli(['work', 'a', '--json'], { cwd: 'src' })).json).toMatchObject({
      layout,
      active: true,
      tasks: { total: 2, done: 1 },
      next: { id: '2', text: 'Second' },
    });
  });

  test('is restored at the start of a conversation', async () => {
    const box = sandbox({ [path]: text });
    await box.cli(['work', 'a']);
    expect((await box.hook('SessionStart')).context).toContain('Next task: 2 Second');
  });

  test('is ticked where it is', async () => {
    const box = sandbox({ [path]: text });
    await box.cli(['task', 'done', '2']);
    expect(box.read(path)).toBe(finished);
  });

  test.skipIf(layout === 'openspec')('is listed as archived once it is archived', async () => {
    const box = sandbox({ [path]: finished });
    await box.cli(['archive']);
    expect(await listed(box)).toEqual([]);
    expect(await listed(box, '--status', 'archived')).toMatchObject([{ tasks: { done: 2 } }]);
  });
});

test("OpenSpec's archive is not listed as a change", async () => {
  const box = sandbox({ 'openspec/changes/archive/old/tasks.md': LIST });
  expect((await box.cli(['list', '--json'])).json.work).toEqual([]);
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

describe('with no name', () => {
  const TWO = { 'plans/login/tasks.md': LIST, 'plans/login-form/tasks.md': LIST };

  test('the only work is meant', async () => {
    expect((await status(sandbox({ 'plans/login/tasks.md': LIST }))).name).toBe('login');
  });

  test("another tool's old plans do not make the only work ambiguous", async () => {
    const box = sandbox({ 'plans/login/tasks.md': LIST, 'docs/plans/old.md': HEADED });
    expect((await status(box)).name).toBe('login');
  });

  test('several are offered as a choice', async () => {
    expect(await sandbox(TWO).cli(['status'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/Choose with[\s\S]*login-form/),
    });
  });

  test('the longest name in the branch is meant', async () => {
    const box = sandbox(TWO, { branch: 'feat/EC-100-login-form' });
    expect((await status(box)).name).toBe('login-form');
  });

  test('the active work comes before the branch', async () => {
    const box = sandbox(TWO, { branch: 'feat/EC-100-login-form' });
    await box.cli(['work', 'login']);
    expect((await status(box)).name).toBe('login');
  });
});

test('choosing work leaves nothing to commit', async () => {
  const box = sandbox({ 'plans/login/tasks.md': LIST });
  await box.cli(['work', 'login']);
  expect(box.git('status', '--porcelain')).toBe('');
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

test.each([
  ['is latest first', [], ['limit', 'old']],
  ['can be filtered', ['--status', 'in-progress'], ['old']],
])('the list %s', async (_, args, names) => {
  const box = sandbox({ 'plans/old/tasks.md': LIST, [TASKS_FILE]: TASKS });
  utimesSync(box.path('plans/old/tasks.md'), 1000, 1000);
  const { work } = (await box.cli(['list', '--json', ...args])).json;
  expect(work.map(({ name }) => name)).toEqual(names);
});

test('new work is an active draft, even without git', async () => {
  const box = sandbox({}, { branch: false });
  const { json } = await box.cli(['new', 'login', '--json']);
  expect(json).toMatchObject({ status: 'draft', active: true, problems: [] });
});

test('new work has its goal word for word', async () => {
  const box = sandbox();
  await box.cli(['new', 'login', '--goal', "Don't $(run)"]);
  expect(box.read('plans/login/tasks.md')).toContain("**Goal:** Don't $(run)");
});

test('new work never overwrites old', async () => {
  const box = sandbox({ 'plans/login/tasks.md': LIST });
  expect((await box.cli(['new', 'login'])).stderr).toContain('already exists');
  expect(box.read('plans/login/tasks.md')).toBe(LIST);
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

describe("the plugin's own active.json", () => {
  const FILE = '.git/workflow/active.json';

  test.each(['', '{"version":1,"name":7}'])(
    'that holds %j is named, and chosen anew',
    async (text) => {
      const box = sandbox({ 'plans/a/tasks.md': LIST });
      box.write({ [FILE]: text });
      expect((await box.cli(['status'])).stderr).toMatch(/active\.json is damaged.*workflow work/);
      await box.cli(['work', 'a']);
      expect((await status(box)).active).toBe(true);
    },
  );

  test('of a later release is not overwritten', async () => {
    const box = sandbox({ 'plans/a/tasks.md': LIST });
    box.write({ [FILE]: '{"version":2}' });
    expect((await box.cli(['work', 'a'])).stderr).toContain('later release');
    expect(box.read(FILE)).toBe('{"version":2}');
  });
});

describe('a broken active.json', () => {
  const FILES = {
    'plans/a/tasks.md': '- [x] Done',
    'openspec/changes/b/tasks.md': LIST,
    'openspec/active.json': '{"cha',
  };

  test.each([
    ['checkpoint', 'x', '--work', 'b'],
    ['archive', 'a'],
  ])('does not stop %s', async (...args) => {
    expect(await sandbox(FILES).cli(args)).toMatchObject({ code: 0, stderr: '' });
  });

  test('is set aside and repaired by choosing a change', async () => {
    const box = sandbox(FILES);
    await box.cli(['work', 'b']);
    expect((await status(box)).active).toBe(true);
    expect(box.read('openspec/active.json.bak')).toBe('{"cha');
  });
});

test('a file past the size limit is named, and other work is still listed', async () => {
  const box = sandbox({ 'plans/a/tasks.md': LIST }, { branch: false });
  box.write({ 'plans/huge/tasks.md': 'x'.repeat(9 * 2 ** 20) });
  expect((await box.cli(['list', '--json'])).json).toMatchObject({
    work: [{ name: 'a' }],
    problems: [expect.stringContaining('limit of 8 MB')],
  });
});

test('--tasks lists every box', async () => {
  const { boxes } = await status(sandbox({ [TASKS_FILE]: TASKS }), '--tasks');
  expect(boxes.map(({ id }) => id)).toEqual(['P1.1', 'P1.2', 'G1.1', 'P2.1', 'G2.1']);
});

test.each(['validate', 'batch', 'next'])('%s says that it found no task', async (verb) => {
  const box = sandbox({ 'docs/notes.md': '# Notes\n' });
  expect((await box.cli([verb, 'docs/notes.md'])).stdout).toContain('No task was found');
});

test('--clear leaves nothing active', async () => {
  const box = sandbox({ [TASKS_FILE]: TASKS });
  await box.cli(['work', 'limit']);
  await box.cli(['work', '--clear']);
  expect((await status(box)).active).toBe(false);
});

test.each(['docs/notes.md', 'docs/my-tasks.md', 'plans/a/tasks.md', '.kiro/specs/a/tasks.md'])(
  '%s with no task says what was looked for',
  async (path) => {
    const { stdout } = await sandbox({ [path]: '# Notes\n\n- one\n' }).cli(['status', path]);
    expect(stdout).toMatch(/No task was found in .*Looked for.*boxes.*### Task 1/);
    expect(stdout).not.toContain('0/0');
  },
);
