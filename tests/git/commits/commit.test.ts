import { chmodSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { finishMessage, suggestedType } from '../../../src/git/commits/message.ts';
import { TASKS, TASKS_FILE } from '../../support/plans.ts';
import { sandbox } from '../../support/sandbox.ts';
import { holds, soupOf } from '../../support/seeded.ts';

function changed(options?, files = { 'a.js': 'new' }) {
  const box = sandbox({ 'old.js': 'old', [TASKS_FILE]: TASKS }, options);
  box.write(files);
  return box;
}
const commit = (box, ...args) => box.cli(['commit', 'create', ...args], { input: 'fix: it' });
const lastFiles = (box) => box.git('show', '--name-only', '--no-renames', '--format=').split('\n');

test('the message stays text', async () => {
  const box = changed();
  const message = 'feat: it\'s "$(touch pwned)" `id`\n\n#12 broke it.';
  await box.cli(['commit', 'create'], { input: message });
  expect([box.git('log', '-1', '--format=%B'), box.exists('pwned')]).toEqual([message, false]);
});

test("--type replaces the title's own", async () => {
  const box = changed();
  await commit(box, '--type', 'docs');
  expect(box.git('log', '-1', '--format=%s')).toBe('docs: it');
});

test('a ticket is recorded, with a warning if the branch does not carry it', async () => {
  const box = changed();
  const { stdout } = await commit(box, '--ticket', 'EC-1234');
  expect(stdout).toContain('The branch feat/x does not carry EC-1234');
  expect(box.git('log', '-1', '--format=%b')).toBe('Refs: EC-1234');
});

test('the commit is recorded on the active work', async () => {
  const box = changed();
  expect((await box.cli(['work', 'limit', '--json'])).json.commits).toEqual([]);
  await commit(box);
  expect(box.git('log', '-1', '--format=%b')).toBe('Work: limit\nPhase: 1');
  const { commits } = (await box.cli(['status', '--json'])).json;
  expect(commits).toEqual([expect.stringContaining('fix: it')]);
});

describe('with one file staged and others not', () => {
  function partlyStaged() {
    const box = changed(undefined, { 'app/[id].js': '', 'app/i.js': '', staged: '' });
    box.git('add', 'staged');
    rmSync(box.path('old.js'));
    return box;
  }

  test('paths choose what is committed', async () => {
    const box = partlyStaged();
    await box.cli(['commit', 'create', '[id].js', '../old.js'], { cwd: 'app', input: 'fix: it' });
    expect(lastFiles(box)).toEqual(['app/[id].js', 'old.js']);
  });

  test('--staged-only takes the staged one', async () => {
    const box = partlyStaged();
    await commit(box, '--staged-only');
    expect(lastFiles(box)).toEqual(['staged']);
  });
});

describe('it stops', () => {
  const conflict = (box) => {
    for (const branch of ['main', 'feat/x']) {
      box.git('switch', '-q', branch);
      box.write({ 'old.js': branch });
      box.commit(branch);
    }
    expect(() => box.git('merge', 'main')).toThrow();
  };
  const push = (box) => box.git('update-ref', 'refs/remotes/origin/feat/x', 'HEAD');
  const merge = (box) => {
    const other = box.git('commit-tree', 'HEAD^{tree}', '-m', 'other');
    box.git('merge', '-q', '--allow-unrelated-histories', '-m', 'merge', other);
  };

  test.each([
    ['git init', (box) => rmSync(box.path('.git'), { recursive: true })],
    ['main is protected', (box) => box.git('switch', '-q', 'main')],
    ['HEAD is detached', (box) => box.git('switch', '-q', '--detach')],
    ['conflicts in old.js', conflict],
    ['nothing to commit', (box) => rmSync(box.path('a.js'))],
    ['nothing is staged', () => {}, '--staged-only'],
    ['already pushed', push, '--amend'],
    ['is a merge', merge, '--amend'],
    ['not by you', (box) => box.git('config', 'user.email', 'other@example.com'), '--amend'],
  ])('with "%s"', async (cause, arrange, ...flags) => {
    const box = changed();
    arrange(box);
    expect(await commit(box, ...flags)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(cause),
    });
  });
});

test("the guard's settings decide on a protected branch", async () => {
  const box = changed({ branch: 'main' });
  expect((await box.cli(['commit', 'facts'], { env: { SKIP_COMMIT_GUARD: 'true' } })).code).toBe(0);
});

test('a first commit passes on a protected branch', async () => {
  const fresh = changed({ branch: false });
  fresh.git('init', '-qb', 'main');
  expect((await commit(fresh)).code).toBe(0);
});

test('--amend replaces an own, unpushed commit', async () => {
  const box = changed();
  await commit(box);
  await box.cli(['commit', 'create', '--amend', '--message', 'fix: better']);
  expect(box.git('log', '--format=%s')).toBe('fix: better\nchore: first commit');
});

test('secrets and build products are named before anything is staged', async () => {
  const box = changed(undefined, {
    '.env': '',
    '.env.example': '',
    'dist/a.js': '',
    'old.js': `key = "AKIA${'A'.repeat(16)}"`,
  });
  expect(
    (await box.cli(['commit', 'facts', '--json'])).json.risky.map(({ path }) => path).sort(),
  ).toEqual(['.env', 'dist/a.js', 'old.js']);
  expect((await commit(box)).stderr).toContain('.env looks like a secret');
  expect(box.git('diff', '--cached', '--name-only')).toBe('');
});

test('--allow-risky lets them in', async () => {
  const box = changed(undefined, { '.env': '' });
  await commit(box, '--allow-risky');
  expect(lastFiles(box)).toEqual(['.env']);
});

test('a failing git hook is shown, and the message kept', async () => {
  const box = changed();
  box.write({ '.git/hooks/pre-commit': '#!/bin/sh\necho lint says no; exit 1' });
  chmodSync(box.path('.git/hooks/pre-commit'), 0o755);
  expect(await commit(box)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('lint says no'),
  });
  expect([
    box.git('rev-list', '--count', 'HEAD'),
    box.read('.git/workflow/commit-message.txt'),
  ]).toEqual(['1', 'fix: it\n']);
});

test("a title needs a type only where that is the repository's habit", async () => {
  const box = changed();
  expect((await commit(box, '--message', 'Add it')).stderr).toContain('needs a type');
  for (const title of ['Add one', 'Add two']) box.git('commit', '-q', '--allow-empty', '-m', title);
  expect((await commit(box, '--message', 'Add it')).code).toBe(0);
});

test('a title is at most 72 characters', async () => {
  const { stderr } = await commit(changed(), '--message', `fix: ${'x'.repeat(68)}`);
  expect(stderr).toContain('73 characters');
});

test.each([
  [['README.md'], 'docs'],
  [['tests/a.test.ts', 'docs/a.md'], 'test'],
  [['.github/workflows/a.yml'], 'ci'],
  [['package.json'], 'build'],
  [['.gitignore'], 'chore'],
  [['src/a.ts', 'README.md'], 'refactor'],
])('%j suggests %s', (paths, type) =>
  expect(
    suggestedType(
      paths.map((path) => ({ path })),
      'refactor/x',
    ),
  ).toBe(type),
);

test('finishing a message keeps its body, and twice is the same as once', () => {
  const rules = { conventional: true, trailers: ['Work: a'] };
  holds(soupOf('\n', '\n\n', 'Key: value', '#', '$(x)'), (body) => {
    const once = finishMessage(`fix: it\n${body}`, rules);
    expect([once.includes(body.trim()), finishMessage(once, rules)]).toEqual([true, once]);
  });
});
