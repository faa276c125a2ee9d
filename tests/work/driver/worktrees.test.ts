import { expect, test } from 'vitest';
import { IN_SESSION, shop, task } from '../../support/driver.ts';

const [FIRST, SECOND] = ['shop-p1-1', 'shop-p1-2'].map((name) => `.claude/worktrees/${name}`);
const SHARED = 'one\n\n\n\ntwo\n';

async function twoWorktrees(tasks = task('P1.1', 'a') + task('P1.2', 'b')) {
  const box = shop(tasks, { 'shared.txt': SHARED, '.gitignore': 'node_modules\n' });
  box.write({ 'node_modules/dep/index.js': '', 'uncommitted.txt': 'mine\n' });
  await box.next('--worktrees');
  box.write({ [`${FIRST}/a.txt`]: 'done\n', [`${SECOND}/b.txt`]: 'done\n' });
  const done = async (id, cwd) =>
    (await box.cli(['task', 'done', id, '--json'], { ...IN_SESSION, cwd })).json;
  return { ...box, done };
}

test('a worktree has the uncommitted files and the packages, and its brief names it', async () => {
  const box = await twoWorktrees();
  expect([
    box.read(`${FIRST}/uncommitted.txt`),
    box.exists(`${FIRST}/node_modules/dep/index.js`),
  ]).toEqual(['mine\n', true]);
  expect((await box.call('task', 'brief', 'P1.1')).stdout).toContain(box.path(FIRST));
});

test('results come back, are proven and committed, from inside a worktree or outside', async () => {
  const box = await twoWorktrees();
  const outcomes = await Promise.all([box.done('P1.1', FIRST), box.done('P1.2')]);
  expect(outcomes.map(({ proven }) => proven)).toEqual([true, true]);
  expect(box.committed()).toEqual(['a.txt', 'b.txt']);
  expect([
    box.git('worktree', 'list').split('\n').length,
    box.exists('node_modules/dep/index.js'),
  ]).toEqual([1, true]);
});

test('a change whose check fails in its worktree stays there', async () => {
  const box = await twoWorktrees();
  box.write({ [`${FIRST}/a.txt`]: 'half\n' });
  expect([(await box.done('P1.1')).done, box.exists('a.txt')]).toEqual([false, false]);
});

test('changes to different lines of one file are merged', async () => {
  const box = await twoWorktrees();
  box.write({
    [`${FIRST}/shared.txt`]: SHARED.replace('one', '1'),
    [`${SECOND}/shared.txt`]: SHARED.replace('two', '2'),
  });
  await box.done('P1.1');
  await box.done('P1.2');
  expect(box.read('shared.txt')).toBe('1\n\n\n\n2\n');
});

test('a conflict blocks that task and loses neither side', async () => {
  const box = await twoWorktrees();
  box.write({ [`${FIRST}/shared.txt`]: 'first\n', [`${SECOND}/shared.txt`]: 'second\n' });
  await box.done('P1.1');
  expect((await box.done('P1.2')).error).toContain(`in shared.txt, and is kept in ${SECOND}`);
  expect([box.read('shared.txt'), box.read(`${SECOND}/shared.txt`), box.exists('b.txt')]).toEqual([
    'first\n',
    'second\n',
    false,
  ]);
  expect((await box.next()).text).toContain('P1.2 blocked');
});

test('a task that passes alone and fails on the combined tree is not done', async () => {
  const box = await twoWorktrees(
    task('P1.1', 'a') + task('P1.2', 'b').replace('done b.txt', 'done b.txt && test ! -e a.txt'),
  );
  await box.done('P1.1');
  expect([(await box.done('P1.2')).done, box.read('b.txt')]).toEqual([false, 'done\n']);
});
