import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { sandbox } from '../support/sandbox.ts';

const FILE = 'plans/shop/tasks.md';
const LIST = '- [ ] 1.1 Basket\n- [ ] 1.2 Till\n- [ ] 1.3 Receipt\n';
const BOTH = LIST.replace('[ ] 1.1', '[x] 1.1').replace('[ ] 1.2', '[x] 1.2');

/** Two branches from one list, each changed by its own function. `ours` is checked out. */
async function branches(list, theirs, ours, file = FILE) {
  const box = sandbox({ [file]: list }, { branch: 'main' });
  for (const [name, change] of Object.entries({ theirs, ours })) {
    box.git('switch', '-qc', name, 'main');
    await change(box);
    box.commit(`chore: ${name}`);
  }
  const merge = () => spawnSync('git', ['merge', 'theirs'], { cwd: box.project, env: box.env });
  return { ...box, merges: () => merge().status === 0 };
}

const finishing = (id) => (box) => box.cli(['task', 'done', id]);
const writing = (text) => (box) => box.write({ [FILE]: text });

test.each([
  ['LF', FILE, (text) => text],
  ['CRLF', FILE, (text) => text.replaceAll('\n', '\r\n')],
  ['no last line end', FILE, (text) => text.trimEnd()],
  ['an odd name', 'plans/#1 [shop]-tasklist.md', (text) => text],
])('ticks on neighbouring lines merge, with %s', async (_, file, saved) => {
  const box = await branches(saved(LIST), finishing('1.1'), finishing('1.2'), file);
  await box.cli(['task', 'merge']);
  expect(box.merges()).toBe(true);
  expect([box.read(file), box.git('status', '--porcelain')]).toEqual([saved(BOTH), '']);
});

test('a conflict names the way out, which resolves it', async () => {
  const box = await branches(LIST, finishing('1.1'), finishing('1.2'));
  expect(box.merges()).toBe(false);
  expect((await box.cli(['status'])).stderr).toContain('`workflow task merge`');
  const { stdout } = await box.cli(['task', 'merge'], { cwd: 'plans' });
  const [line] = stdout.match(/git checkout .*/);
  spawnSync('sh', ['-c', line], { cwd: box.path('plans'), env: box.env });
  expect(box.read(FILE)).toBe(BOTH);
});

test('two wordings of one task still conflict, and leave no stray file', async () => {
  const reworded = (word) => writing(LIST.replace('Till', word));
  const box = await branches(LIST, reworded('Cash'), reworded('Card'));
  await box.cli(['task', 'merge']);
  expect(box.merges()).toBe(false);
  expect(box.read(FILE)).toMatch(/Basket\n<{7} ours\n.*Card\n={7}\n.*Cash\n>{7} theirs\n.*Receipt/);
  expect(box.git('status', '--porcelain')).toBe(`UU ${FILE}`);
});

test("the clone's own attributes are kept, and a second call adds nothing", async () => {
  const box = sandbox({ [FILE]: LIST });
  box.write({ '.git/info/attributes': '*.png binary' });
  for (const _ of [1, 2]) await box.cli(['task', 'merge']);
  expect(box.read('.git/info/attributes')).toBe('*.png binary\ntasks.md merge=workflow-ticks\n');
});
