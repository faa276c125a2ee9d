import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ONE, SIDE_BY_SIDE, shop, TWO_PHASES, task, throughAll } from '../../support/driver.ts';

describe('handing out', () => {
  test('next makes the branch, starts the first task and gives its brief', async () => {
    const box = shop();
    const step = await box.next();
    expect(step).toMatchObject({
      step: 'task',
      tasks: ['P1.1'],
      text: expect.stringContaining('check: grep -q done a.txt'),
    });
    expect(box.git('branch', '--show-current')).toBe('feat/shop');
    expect((await box.call('status')).stdout).toContain('P1.1 started');
  });

  test('task done ends with the next task, started', async () => {
    const box = shop();
    await box.next();
    expect(await box.finish('P1.1', 'a')).toMatchObject({
      proven: true,
      next: { step: 'task', tasks: ['P1.2'] },
    });
  });

  test('outside a run, task done starts and commits nothing', async () => {
    const box = shop(ONE + task('P1.2', 'b'));
    expect((await box.finish('P1.1', 'a')).next).toBeUndefined();
    expect([box.exists('plans/shop/evidence/P1.2.json'), box.titles()]).toEqual([false, []]);
  });

  test.each([
    [[], ['P1.1', 'P1.2', 'P1.3']],
    [
      ['--parallel-limit', '2'],
      ['P1.1', 'P1.2'],
    ],
    [['--no-parallel'], ['P1.1']],
  ])('with %j the first batch is %j', async (flags, tasks) => {
    expect((await shop(SIDE_BY_SIDE).next(...flags)).tasks).toEqual(tasks);
  });

  test('a batch names the configured model', async () => {
    const config = { workflow: { agents: { implementerModel: 'haiku' } } };
    const box = shop(SIDE_BY_SIDE, { '.claude/super-claude-config.json': config });
    expect((await box.next()).text).toContain('agent (model: haiku)');
  });

  test('agents that finish at the same time make one commit between them', async () => {
    const box = shop(SIDE_BY_SIDE);
    await box.next();
    await Promise.all(['a', 'b', 'c'].map((name, at) => box.finish(`P1.${at + 1}`, name)));
    expect([box.titles().length, box.committed(), box.git('status', '--short')]).toEqual([
      1,
      ['a.txt', 'b.txt', 'c.txt'],
      '',
    ]);
  });

  test('--no-next leaves the step to whoever handed the task out', async () => {
    const box = shop(ONE);
    await box.next();
    await box.finish('P1.1', 'a', '--no-next');
    expect(box.titles()).toEqual([]);
    expect((await box.next()).step).toBe('report');
  });

  test("another tool's task comes with the request for a check, and the one its plan offers", async () => {
    const plan =
      '### Task 1: Greet\n\n**Files:**\n- Create: `a.txt`\n\nRun: `npm test`\nExpected: PASS\n';
    const box = shop('', { 'docs/superpowers/plans/2026-01-02-greet.md': plan });
    expect((await box.next('greet')).text).toContain("workflow task check 1 'npm test'");
  });

  test('work without tasks asks for a plan, unless it was to be resumed', async () => {
    const box = shop('');
    expect((await box.next()).step).toBe('plan');
    expect((await box.next('--resume')).error).toContain('no tasks to resume');
  });
});

describe('the end of a run', () => {
  test('names the criteria that no task verifies', async () => {
    const box = shop(ONE.replace('Write a', 'Write a (verifies: AC-1)'), {
      'plans/shop/requirements.md': '- **AC-1** (open): It opens\n- **AC-2** (open): It closes\n',
    });
    await box.next();
    await box.finish('P1.1', 'a');
    expect((await box.next()).text).toContain('Criteria that no task verifies: AC-2.');
  });

  test('a blocked task is passed over, with those that wait for it', async () => {
    const box = shop(`${ONE}${task('P1.2', 'b', '  - after: P1.1\n')}${task('P1.3', 'c')}`);
    await box.next();
    await box.call('task', 'block', 'P1.1', 'no key');
    const { next } = await box.finish('P1.3', 'c');
    expect(next).toMatchObject({
      step: 'report',
      text: expect.stringContaining('P1.1 blocked: Write a (no key)'),
    });
    expect(box.committed()).toEqual(['c.txt']);
  });

  test('work with criteria is reviewed once, and a finding is a task like any other', async () => {
    const box = shop(ONE, { 'plans/shop/requirements.md': '- AC-1: It opens\n' });
    await box.next();
    expect((await box.finish('P1.1', 'a')).next.step).toBe('review');
    await box.call('task', 'add', 'Write b', '--check', 'grep -q done b.txt', '--files', 'b.txt');
    const { tasks } = await box.next();
    expect(await box.finish(tasks[0], 'b')).toMatchObject({
      proven: true,
      next: { step: 'report' },
    });
  });

  test('a large change is reviewed without criteria', async () => {
    const box = shop(ONE);
    await box.next();
    box.write({ 'a.txt': 'done\n'.repeat(60) });
    expect((await box.call('task', 'done', 'P1.1', '--json')).json.next.step).toBe('review');
  });

  test('asking again changes nothing', async () => {
    const box = shop();
    await throughAll(box);
    expect([(await box.next()).step, box.titles().length, box.git('status', '--short')]).toEqual([
      'report',
      1,
      '',
    ]);
  });

  test.each([
    [['--no-file'], 'plans/shop/log.md', false],
    [['--output', 'report.md'], 'report.md', true],
  ])('with %j, %s exists: %s', async (flags, file, exists) => {
    const box = shop(ONE);
    await box.next(...flags);
    await box.finish('P1.1', 'a');
    expect(box.exists(file)).toBe(exists);
  });

  test.each([
    ['--verbose', /\$ grep -q done a.txt/],
    ['--quiet', /proven\)\.\nThe project's own/],
    ['--publish', /workflow publish create/],
    ['--post-to-jira', /guide tickets/],
  ])('%s shows in the report', async (flag, pattern) => {
    const box = shop(ONE);
    await box.next(flag);
    expect((await box.finish('P1.1', 'a')).next.text).toMatch(pattern);
  });
});

describe('resuming', () => {
  test('a new conversation gets the brief of the task in hand, and the flags hold', async () => {
    const box = shop(ONE);
    await box.next('--no-commit');
    const { json } = await box.cli(['next', '--json'], {
      env: { CLAUDE_CODE_SESSION_ID: 'session-2' },
    });
    expect(json.text).toMatch(/perhaps half done: P1.1[\s\S]*check: grep/);
    await box.finish('P1.1', 'a');
    expect(box.titles()).toEqual([]);
  });

  test('a deleted run file loses no finished task', async () => {
    const box = shop();
    await box.next();
    await box.finish('P1.1', 'a');
    rmSync(box.path('.git/workflow/runs'), { recursive: true });
    await box.next('--commit-strategy', 'per-phase');
    await box.finish('P1.2', 'b');
    await box.finish('P1.3', 'c');
    expect(box.committed()).toEqual(['a.txt', 'b.txt', 'c.txt']);
  });

  test('the restored context says that a run is under way', async () => {
    const box = shop();
    await box.next();
    expect((await box.hook('SessionStart', { source: 'compact' })).context).toContain(
      '`workflow next`',
    );
  });
});

describe('the slash command', () => {
  test('shows the plan and the one approval', async () => {
    const { context } = await shop(ONE).slash('implement', 'shop');
    expect(context).toContain("workflow approve --commits 'grep -q done a.txt'");
  });

  test('hands its flags to next', async () => {
    const box = shop(SIDE_BY_SIDE);
    await box.slash('implement', 'shop --no-commit --no-parallel');
    expect([(await box.next()).tasks, box.git('branch', '--show-current')]).toEqual([
      ['P1.1'],
      'main',
    ]);
  });

  test('with --dry-run has next write nothing', async () => {
    const box = shop();
    await box.slash('implement', '--dry-run');
    expect([(await box.next()).step, box.git('status', '--short', '--branch')]).toEqual([
      'preview',
      '## main',
    ]);
  });

  test('is stopped by a phase that does not exist', async () => {
    expect((await shop(TWO_PHASES).slash('implement', '--only-phase 7')).reason).toContain(
      'no phase 7',
    );
  });
});

test('flags that contradict each other are wrong usage', async () => {
  expect((await shop().call('next', '--quiet', '--verbose')).code).toBe(2);
});
