import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ONE, PLAN, SIDE_BY_SIDE, shop, task, withScripts } from '../../support/driver.ts';

const STRATEGIES = ['per-task', 'per-phase', 'single'];

function addHook(box, name, script) {
  box.write({ [`.git/hooks/${name}`]: `#!/bin/sh\n${script}\n` });
  chmodSync(box.path(`.git/hooks/${name}`), 0o755);
}

const runFileIn = (box) => `.git/workflow/runs/${readdirSync(box.path('.git/workflow/runs'))[0]}`;
const stateOf = async (box) => (await box.call('status', '--tasks', '--json')).json.boxes[0].state;
const timesIn = (text, word) => text.split(word).length - 1;

describe('only what passed is committed', () => {
  test('a file that breaks while its check runs is refused', async () => {
    const check = 'grep -q done a.txt && echo broken > ~/../project/a.txt';
    const box = shop(`- [ ] [P1.1] Write a\n  - files: \`a.txt\`\n  - check: \`${check}\`\n`);
    await box.next();
    expect((await box.finish('P1.1', 'a')).done).toBe(false);
    expect(box.titles()).toEqual([]);
  });

  test.each(STRATEGIES)('under %s, a file that broke afterwards is repaired first', async (how) => {
    const box = shop(ONE);
    await box.next('--commit-strategy', how);
    await box.finish('P1.1', 'a', '--no-next');
    box.write({ 'a.txt': 'broken\n' });
    expect([(await box.next()).step, box.titles()]).toEqual(['repair', []]);
  });

  test('a broken task waits while others are in hand', async () => {
    const box = shop(SIDE_BY_SIDE);
    await box.next('--commit-strategy', 'per-task');
    await box.finish('P1.1', 'a', '--no-next');
    box.write({ 'a.txt': 'broken\n' });
    expect((await box.next()).text).toContain('Not committed yet: P1.1.');
    expect(box.titles()).toEqual([]);
  });

  test("a file that the project's lint breaks is not committed", async () => {
    const box = shop(ONE, withScripts({ lint: 'echo broken > a.txt' }));
    await box.next();
    expect([(await box.finish('P1.1', 'a')).next.step, box.titles()]).toEqual(['repair', []]);
  });
});

describe('a commit hook that rewrites files', () => {
  const REWRITE = "grep -q tidy a.txt && exit 0; echo 'done, tidy' > a.txt";

  test.each([
    ['stages them', `${REWRITE}; git add a.txt`],
    ['leaves them unstaged', REWRITE],
    ['refuses the first commit', `${REWRITE}; exit 1`],
  ])('and %s leaves one commit, proven', async (_, script) => {
    const box = shop(ONE);
    addHook(box, 'pre-commit', script);
    await box.next();
    const { next } = await box.finish('P1.1', 'a');
    expect([next.step, await stateOf(box), box.titles().length]).toEqual(['report', 'proven', 1]);
    expect([box.git('show', 'HEAD:a.txt'), box.git('status', '-s')]).toEqual(['done, tidy', '']);
    expect(timesIn(next.text, 'Committed ')).toBe(1);
  });

  test('and breaks them leaves no commit', async () => {
    const box = shop(ONE);
    addHook(box, 'pre-commit', 'echo broken > a.txt; git add a.txt');
    await box.next();
    const { next } = await box.finish('P1.1', 'a');
    expect([next.step, box.titles()]).toEqual(['repair', []]);
    expect(next.text).toContain('A commit hook rewrote');
  });
});

describe('a commit that fails for no fault of the code', () => {
  const LONG = task('P1.1', 'a').replace('Write a', `Write a. ${'Then say more. '.repeat(12)}`);
  const limitOf = (width) => `! tail -n +2 "$1" | grep -q '.\\{${width + 1}\\}'`;

  test.each([
    [72, true],
    [30, false],
  ])('with body lines of at most %i, is made, and lists its tasks: %s', async (width, lists) => {
    const box = shop(LONG);
    addHook(box, 'commit-msg', limitOf(width));
    await box.next();
    expect((await box.finish('P1.1', 'a')).next.step).toBe('report');
    expect(box.git('log', '-1', '--format=%b').includes('(proven)')).toBe(lists);
  });

  test('with a message that is never accepted, is a question', async () => {
    const box = shop(ONE);
    addHook(box, 'commit-msg', 'echo "needs a ticket" >&2; exit 1');
    await box.next();
    const { next } = await box.finish('P1.1', 'a');
    expect([next.step, next.text]).toEqual(['question', expect.stringContaining('needs a ticket')]);
  });

  test('without an identity, is a question, and is made once there is one', async () => {
    const box = shop(ONE);
    const identity = box.read('~/.gitconfig');
    box.write({ '~/.gitconfig': '[user]\nuseConfigOnly = true\n' });
    await box.next();
    expect((await box.finish('P1.1', 'a')).next.step).toBe('question');
    expect(JSON.parse(box.read(runFileIn(box))).repairs).toBe(0);
    box.write({ '~/.gitconfig': identity });
    expect([(await box.next()).step, box.committed()]).toEqual(['report', ['a.txt']]);
  });
});

describe('after a kill', () => {
  const PHASES = `## Phase 1: One\n\n${ONE}\n## Phase 2: Two\n\n${task('P2.1', 'b')}`;

  test.each(['pre-commit', 'post-commit'])('in the %s hook, nothing is repeated', async (hook) => {
    const box = shop(PHASES);
    // The hook's parent is git, whose parent is the call that this test started.
    addHook(box, hook, 'rm "$0"; kill -9 $(ps -o ppid= -p $PPID); exit 1');
    await box.next('--auto');
    box.write({ 'a.txt': 'done\n' });
    expect((await box.call('task', 'done', 'P1.1')).stdout).toBe('');
    await box.next();
    const { next } = await box.finish('P2.1', 'b');
    expect(box.titles()).toEqual(['feat: write b', 'feat: write a']);
    expect(timesIn(box.read('plans/shop/checkpoints.md'), '### Checkpoint')).toBe(2);
    expect(next.text).toMatch(/Commits: \w+ \w+: write a; \w+ \w+: write b/);
  });
});

describe('a damaged run', () => {
  test.each(['', '{}', '{"version":1,"flags":'])('that holds %j makes no commit', async (text) => {
    const box = shop(ONE, {}, { branch: 'feat/x' });
    await box.next('--no-commit');
    box.write({ [runFileIn(box)]: text });
    expect((await box.call('status')).stdout).toContain('is damaged');
    expect((await box.next()).text).toContain('its flags are lost');
    expect([(await box.finish('P1.1', 'a')).next.step, box.titles()]).toEqual(['report', []]);
  });

  test('that was deleted makes no commit in its conversation', async () => {
    const box = shop(ONE, {}, { branch: 'feat/x' });
    await box.next('--no-commit');
    rmSync(box.path('.git/workflow/runs'), { recursive: true });
    box.write({ 'a.txt': 'done\n' });
    expect((await box.call('task', 'done', 'P1.1')).stdout).toContain('lost. Run `workflow next`');
    const { step, text } = await box.next();
    expect([step, text.includes('its flags are lost'), box.titles()]).toEqual(['report', true, []]);
  });

  test('commits again when it is told to', async () => {
    const box = shop(ONE);
    await box.next();
    box.write({ [runFileIn(box)]: '' });
    await box.next('--commit-strategy', 'per-phase');
    expect((await box.finish('P1.1', 'a')).next.text).not.toContain('flags are lost');
    expect(box.committed()).toEqual(['a.txt']);
  });

  test('reports what the log says of lint', async () => {
    const box = shop(ONE, withScripts({ lint: 'true' }));
    await box.next();
    await box.finish('P1.1', 'a');
    rmSync(box.path(runFileIn(box)));
    expect((await box.next()).text).toContain('lint passed');
  });
});

test('two branches that finish different tasks of a hand-made plan merge cleanly', async () => {
  const box = shop(SIDE_BY_SIDE);
  for (const [id, name] of [
    ['P1.1', 'a'],
    ['P1.2', 'b'],
  ]) {
    box.git('switch', '-qc', `feat/${name}`, 'main');
    rmSync(box.path('.git/workflow'), { recursive: true, force: true });
    await box.next('--commit-strategy', 'per-task');
    await box.finish(id, name);
    await box.call('checkpoint', `Next: After ${name}`);
    box.commit('chore: all the rest');
  }
  box.git('merge', '--no-edit', 'feat/a');
  const { boxes } = (await box.call('status', '--tasks', '--json')).json;
  expect(boxes.map(({ state }) => state)).toEqual(['proven', 'proven', 'started']);
  expect(box.read('plans/shop/checkpoints.md')).toMatch(/After b[\s\S]*After a/);
  expect(timesIn(box.read(PLAN), '[x]')).toBe(2);
});
