import { chmodSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  IN_A_ROW,
  ONE,
  PLAN,
  shop,
  TWO_PHASES,
  task,
  throughAll,
  withScripts,
} from '../../support/driver.ts';

describe('committing', () => {
  test('a finished plan is one commit with its evidence and report, and nothing is left', async () => {
    const box = shop();
    const report = await throughAll(box);
    expect(report.text).toContain('3 of 3 tasks done (3 proven)');
    expect([box.titles(), box.git('status', '--short')]).toEqual([['feat: open the shop'], '']);
    expect(box.read('plans/shop/log.md')).toContain('P1.3 proven');
  });

  test("the user's own edits stay out, made before the run or during it", async () => {
    const box = shop(ONE, { 'notes.txt': 'old\n' });
    box.write({ 'notes.txt': 'mine\n' });
    box.git('add', 'notes.txt');
    await box.next();
    box.write({ 'draft.txt': 'mine\n' });
    const { next } = await box.finish('P1.1', 'a');
    expect(box.committed()).toEqual(['a.txt']);
    expect(next.text).toContain('Left uncommitted: notes.txt, draft.txt');
  });

  test('a file that the conversation edited for the task goes in, though it is not listed', async () => {
    const box = shop(ONE);
    await box.next();
    box.write({ 'helper.txt': 'x\n' });
    await box.hook('PostToolUse', {
      tool_name: 'Write',
      tool_input: { file_path: box.path('helper.txt') },
    });
    box.write({ 'a.txt': 'done\n' });
    const { stdout } = await box.call('task', 'done', 'P1.1');
    expect(box.committed()).toEqual(['a.txt', 'helper.txt']);
    expect(stdout).toContain('Changed outside its files: helper.txt.\n');
  });

  test('the title is the goal, not the problem that the requirements state', async () => {
    const box = shop(IN_A_ROW, { 'plans/shop/requirements.md': '## Problem\n\nIt is shut.\n' });
    await throughAll(box);
    expect(box.titles()).toEqual(['feat: open the shop']);
  });

  test('a long title is cut between words', async () => {
    const box = shop(
      ONE.replace('Write a', `${'Write the letter a '.repeat(3)}extraordinarily well`),
    );
    await box.next();
    await box.finish('P1.1', 'a');
    expect(box.titles()[0]).toMatch(/ letter a…$/);
  });

  test('the preview says when the branch holds other work', async () => {
    const box = shop(ONE);
    box.git('switch', '-qc', 'feat/other');
    box.git('commit', '-q', '--allow-empty', '-m', 'feat: other\n\nWork: other');
    expect((await box.next('--dry-run')).text).toContain('That branch holds the work other.');
  });

  test('the preview names the branch that the commits will go to', async () => {
    const box = shop(ONE);
    box.git('switch', '-qc', 'feat/other');
    expect((await box.next('--dry-run')).text).toContain('Git: on feat/other, one commit');
  });

  test('per-task makes a commit for each task', async () => {
    const box = shop();
    await throughAll(box, '--commit-strategy', 'per-task');
    expect(box.titles()).toEqual(['feat: write c', 'feat: write b', 'feat: write a']);
  });

  test('single makes one commit for all phases', async () => {
    const box = shop(TWO_PHASES);
    await box.next('--auto', '--commit-strategy', 'single');
    await box.finish('P1.1', 'a');
    await box.finish('P2.1', 'b');
    expect([box.titles().length, box.committed()]).toEqual([1, ['a.txt', 'b.txt']]);
  });

  test('--no-commit makes neither branch nor commit', async () => {
    const box = shop();
    await throughAll(box, '--no-commit');
    expect([box.git('branch', '--show-current'), box.titles()]).toEqual(['main', []]);
  });

  test("a commit that git's hook refuses becomes a repair, and is made afterwards", async () => {
    const box = shop(ONE);
    box.write({ '.git/hooks/pre-commit': '#!/bin/sh\necho untidy; exit 1\n' });
    chmodSync(box.path('.git/hooks/pre-commit'), 0o755);
    await box.next();
    expect((await box.finish('P1.1', 'a')).next).toMatchObject({
      step: 'repair',
      text: expect.stringContaining('untidy'),
    });
    rmSync(box.path('.git/hooks/pre-commit'));
    expect([(await box.next()).step, box.committed()]).toEqual(['report', ['a.txt']]);
  });

  test('a branch name that is taken gets a number', async () => {
    const box = shop();
    box.git('branch', 'feat/shop');
    await box.next();
    expect(box.git('branch', '--show-current')).toBe('feat/shop-2');
  });

  test('without git it runs to the report', async () => {
    const report = await throughAll(shop(IN_A_ROW, {}, { branch: false }));
    expect(report.text).toMatch(/3 proven[\s\S]*not a git repository/);
  });

  test('a small fix is proven and committed with no documents', async () => {
    const box = shop('');
    await box.call('new', 'greet', '--goal', 'Say hello', '--check', 'grep -q done a.txt');
    await box.next('greet');
    expect((await box.finish('P1.1', 'a')).proven).toBe(true);
    expect([box.git('show', '--format=%s', '--name-only'), box.git('status', '--short')]).toEqual([
      'feat: say hello\n\na.txt',
      '',
    ]);
  });
});

describe('the end of a phase', () => {
  test('ticks its gates, saves a checkpoint, commits and asks', async () => {
    const box = shop(TWO_PHASES);
    await box.next();
    expect((await box.finish('P1.1', 'a')).next.step).toBe('question');
    expect(box.git('show', `HEAD:${PLAN}`)).toContain('[x] Gate');
    expect(box.git('show', 'HEAD:plans/shop/checkpoints.md')).toMatch(
      /P1.1 Write a[\s\S]*P2.1 Write b/,
    );
    expect((await box.next()).tasks).toEqual(['P2.1']);
  });

  test('does not ask with --auto', async () => {
    const box = shop(TWO_PHASES);
    await box.next('--auto');
    expect((await box.finish('P1.1', 'a')).next.tasks).toEqual(['P2.1']);
  });

  test('is the end with --only-phase, and the next run takes the rest', async () => {
    const box = shop(TWO_PHASES);
    await box.next('--only-phase', '1');
    expect((await box.finish('P1.1', 'a')).next.step).toBe('report');
    expect((await box.next()).tasks).toEqual(['P2.1']);
  });

  test('a failing gate holds the commit back, and its repair goes into it', async () => {
    const box = shop(TWO_PHASES, { broken: '' });
    await box.next();
    expect([(await box.finish('P1.1', 'a')).next.step, box.titles()]).toEqual(['repair', []]);
    rmSync(box.path('broken'));
    await box.next();
    expect(box.committed()).toEqual(['a.txt', 'broken']);
  });

  test('after three repairs the person is asked', async () => {
    const box = shop(TWO_PHASES, { broken: '' });
    await box.next();
    await box.finish('P1.1', 'a');
    const steps = [await box.next(), await box.next(), await box.next()];
    expect(steps.map(({ step }) => step)).toEqual(['repair', 'repair', 'question']);
  });

  test('a gate without a command is put to the model', async () => {
    const box = shop(`${ONE}\n**Checkpoints:**\n- [ ] Someone has tried it\n`);
    await box.next();
    const { next } = await box.finish('P1.1', 'a');
    const [, id] = /task done (\S+)`/.exec(next.text);
    expect((await box.call('task', 'done', id, '--json')).json.next.step).toBe('report');
  });

  test('a task that a later one broke is caught', async () => {
    const box = shop(ONE + task('P1.2', 'b', '  - after: P1.1\n'));
    await box.next();
    await box.finish('P1.1', 'a');
    box.write({ 'a.txt': 'no' });
    expect((await box.finish('P1.2', 'b')).next).toMatchObject({
      step: 'repair',
      text: expect.stringContaining('a.txt'),
    });
  });

  test.each([
    [[], 'repair', 'exit code 1'],
    [['--skip-lint'], 'report', 'test passed, lint skipped, typecheck none found'],
    [['--skip', 'npm run lint'], 'report', 'Skipped: npm run lint'],
  ])("the project's failing lint, with %j, leads to a %s", async (flags, step, text) => {
    const box = shop(ONE, withScripts({ test: 'true', lint: 'false' }));
    await box.next(...flags);
    expect((await box.finish('P1.1', 'a')).next).toMatchObject({
      step,
      text: expect.stringContaining(text),
    });
  });
});
