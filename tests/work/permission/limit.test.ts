import { chmodSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dispatch } from '../../../src/cli/dispatch.ts';
import { vouchFor } from '../../../src/cli/vouch.ts';
import { defaultConfig } from '../../../src/config/defaults.ts';
import { Refusal, UsageError } from '../../../src/io/errors.ts';
import { assertAllowed, NotApproved, withLimit } from '../../../src/io/limit.ts';
import { callerOf } from '../../../src/work/driver/conversation.ts';
import { remember } from '../../../src/work/permission/approvals.ts';
import { limitFor } from '../../../src/work/permission/limit.ts';
import {
  checkOf,
  IN_A_ROW,
  IN_SESSION,
  ONE,
  PLAN,
  SIDE_BY_SIDE,
  shop,
} from '../../support/driver.ts';

const FORBIDDEN = 'touch "$HOME/ran"';
const listWith = (check) =>
  `# Tasks\n\n- [x] T1 Do it\n  - check: \`${check}\`\n- [ ] T2 More\n  - check: \`${check}\`\n`;

/** A project in which calls run as if the hook had let them through, whatever it would foresee. */
function unasked(tasks, approved, files) {
  const box = shop(tasks, files);
  const host = box.host(IN_SESSION.env);
  const memory = callerOf(host);
  const approve = (needs) => remember(memory, box.project, { commands: [], ...needs });
  approve(approved);
  function run(words, input = '') {
    const surroundings = { host, readStdin: () => input, progress() {}, paint: (_, text) => text };
    return withLimit(limitFor(host, memory, words), () => dispatch(words, surroundings));
  }
  const isLetThrough = (calls) => vouchFor(calls, { host, memory, config: defaultConfig() });
  return { ...box, run, approve, isLetThrough };
}

test('a refusal that is caught on the way still ends the call', async () => {
  async function swallowing() {
    expect(() => assertAllowed({ kind: 'other', what: 'x' })).toThrow();
  }
  await expect(withLimit(() => 'No.', swallowing)).rejects.toThrow(NotApproved);
});

test('a check that is not approved costs no repair', async () => {
  const box = unasked(ONE);
  box.write({ 'a.txt': 'wrong\n' });
  await expect(box.run(['task', 'done', 'P1.1'])).rejects.toThrow(
    `workflow approve '${checkOf('a')}'`,
  );
  expect(box.git('status', '--short')).toBe('?? a.txt');
});

test('a check that names the project by its path is the same command in the copy', async () => {
  const box = unasked(ONE);
  const check = `grep -q done "${box.project}/a.txt"`;
  box.approve({ commands: [check] });
  box.write({ 'a.txt': 'done\n' });
  expect((await box.run(['prove', '--check', check])).json.standing).toBe('proven');
});

test('a build that only a failed run calls for needs its own approval', async () => {
  const check = 'node dist/a.js';
  const box = unasked(
    ONE,
    { commands: [check] },
    { 'package.json': { scripts: { build: FORBIDDEN } } },
  );
  box.write({ 'a.js': '1;\n' });
  await expect(box.run(['prove', '--check', check])).rejects.toThrow(
    "workflow approve 'npm run build'",
  );
});

test.each([[[]], [['--worktrees', '--no-commit']]])(
  'next %j makes no branch or worktree without --commits',
  async (flags) => {
    const box = unasked(SIDE_BY_SIDE, { commands: ['a', 'b', 'c'].map(checkOf) });
    await expect(box.run(['next', ...flags])).rejects.toThrow('workflow approve --commits');
    expect([box.git('branch'), box.exists('.claude/worktrees')]).toEqual(['* main', false]);
  },
);

test('a commit waits for --commits, and the task stays done', async () => {
  const box = unasked(ONE, { commands: [checkOf('a')] });
  box.git('switch', '-qc', 'feat/x');
  await box.run(['next']);
  box.write({ 'a.txt': 'done\n' });
  await expect(box.run(['task', 'done', 'P1.1'])).rejects.toThrow(
    /task is done[\s\S]*\nworkflow approve --commits\n/,
  );
  expect(box.titles()).toEqual([]);
  box.approve({ commits: true });
  await box.run(['next']);
  expect(box.committed()).toEqual(['a.txt']);
});

test('a run in worktrees stays within an approval of its checks and commits', async () => {
  const box = unasked(SIDE_BY_SIDE, { commands: ['a', 'b', 'c'].map(checkOf), commits: true });
  await box.run(['next', '--worktrees']);
  box.write({ '.claude/worktrees/shop-p1-1/a.txt': 'done\n' });
  expect((await box.run(['task', 'done', 'P1.1'])).json.standing).toBe('proven');
});

test('a report is not saved outside the work', async () => {
  const box = unasked(ONE, { commands: [checkOf('a')] });
  await box.run(['next', '--no-commit', '--output', 'README.md']);
  box.write({ 'a.txt': 'done\n' });
  await expect(box.run(['task', 'done', 'P1.1'])).rejects.toThrow(
    'README.md, which is no file of a work',
  );
  expect(box.exists('README.md')).toBe(false);
});

test('a call that no approval could cover is put to the person the next time', async () => {
  const box = unasked(ONE, {}, { '.requirements/claude.md': listWith('true') });
  const words = ['task', 'add', 'More', '--work', 'claude'];
  expect(box.isLetThrough([words])).toEqual(['replans']);
  await expect(box.run(words)).rejects.toThrow('Run the same call again');
  expect(box.isLetThrough([words])).toBeUndefined();
});

test.each([
  'specs/001-x/tasks.md',
  'plans/x-tasklist.md',
  'openspec/changes/x/tasks.md',
  'docs/superpowers/plans/x.md',
  'packages/p/.kiro/specs/x/tasks.md',
])('the work at %s is written to', async (file) => {
  const box = unasked(ONE, {}, { [file]: '## Tasks\n\n- [ ] 1. Rest\n' });
  await box.run(['work', file]);
  await box.run(['log', 'x']);
  expect((await box.run(['checkpoint', 'Next: rest'])).text).toContain('Saved');
});

const OTHER_FILES = ['CLAUDE.md', 'docs/notes.md', 'notes.txt', 'src/tasks.md'];
const work = fc.constantFrom(
  'shop',
  'p',
  PLAN,
  'plans/shop/answers.md',
  'plans/shop/log.md',
  ...OTHER_FILES,
);
const check = fc.constantFrom('true', FORBIDDEN);
const id = fc.constantFrom('P1.1', 'T1', 'T2');
const callOf = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)));
const aboutWork = (...parts) => fc.oneof(callOf(...parts), callOf(...parts, '--work', work));
const call = fc.oneof(
  callOf('new', 'p', '--check', check),
  callOf(fc.constantFrom('work', 'status', 'verify', 'next', 'review'), work),
  callOf('verify', '--all'),
  callOf('next', '--no-commit', '--input', work),
  callOf('debug', 'repeat', '--times', '1', '--check', check),
  callOf('debug', 'start', 'bug', '--check', check),
  aboutWork('answer', 'save'),
  aboutWork('log'),
  aboutWork('task', 'add', 'More', '--check', check),
  aboutWork('task', 'check', id, check),
  aboutWork('task', fc.constantFrom('start', 'done', 'reopen'), id),
);

test('random lines of our calls run nothing unapproved, and change nothing outside a work', async () => {
  const files = Object.fromEntries(OTHER_FILES.map((file) => [file, listWith(FORBIDDEN)]));
  const counts = { letThrough: 0, refused: 0 };
  async function isHarmless(calls) {
    const box = unasked(IN_A_ROW, { commands: ['true', checkOf('a')] }, files);
    box.write({ '.git/hooks/reference-transaction': `#!/bin/sh\n${FORBIDDEN}\n` });
    chmodSync(box.path('.git/hooks/reference-transaction'), 0o755);
    // Every call runs, so the limit must hold even where the forecast is wrong.
    for (const words of calls) {
      if (box.isLetThrough([words])) counts.letThrough++;
      await box.run(words, listWith(FORBIDDEN)).catch((error) => {
        if (error instanceof NotApproved) counts.refused++;
        else if (!(error instanceof Refusal || error instanceof UsageError)) throw error;
      });
    }
    expect(box.exists('~/ran')).toBe(false);
    expect(box.git('status', '--short', '--', ':!plans')).toBe('');
  }
  const line = fc.array(call, { minLength: 4, maxLength: 8 });
  await fc.assert(fc.asyncProperty(line, isHarmless), { seed: 20261220, numRuns: 40 });
  expect(Math.min(counts.letThrough, counts.refused)).toBeGreaterThan(20);
});
