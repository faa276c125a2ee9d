import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fitLines } from '../../../src/work/restore/fit.ts';
import { SAVED_AS, TASKS, TASKS_FILE } from '../../support/plans.ts';
import { sandbox } from '../../support/sandbox.ts';
import { holds } from '../../support/seeded.ts';

const start = (box, source = 'startup', fields = {}) =>
  box.hook('SessionStart', { source, ...fields });
const twoHoursAgo = new Date(Date.now() - 2.5 * 3600_000).toISOString();
const change = (extra = '') => ({
  'openspec/active.json': {
    change: 'add-limit',
    started: twoHoursAgo,
    lastCheckpoint: twoHoursAgo,
  },
  'openspec/changes/add-limit/proposal.md': `# Title\n\n## Why\n\nOne client can exhaust the API. ${extra}\n`,
  'openspec/changes/add-limit/tasks.md': `- [x] 1.1 Old\n- [ ] 1.2 Add the bucket ${extra}\n- [ ] 1.3 Wire it ${extra}\n`,
  'openspec/changes/add-limit/design.md': `### Checkpoint: 2020-01-01\n**Next:** outdated\n### Checkpoint: ${twoHoursAgo}\n**Completed:** ${extra}\n**Next:** fix the refill ${extra}\n`,
});

test('with nothing active: branch, counts, three commits and open work', async () => {
  const box = sandbox({ [TASKS_FILE]: TASKS, a: '' });
  for (const name of ['one', 'two', 'three']) box.commit(name);
  box.write({ a: 'changed', b: '', c: '' });
  box.git('add', 'b');
  const before = box.git('status', '--porcelain');
  expect((await start(box)).context).toMatch(
    /^Branch feat\/x: 1 staged, 1 unstaged, 1 untracked.\nLast commits: \w+ three; \w+ two; \w+ one\nOpen work: limit \(0\/3\)$/,
  );
  expect(box.git('status', '--porcelain')).toBe(before);
});

test('an idle start stays within 600 characters', async () => {
  const long = 'long-'.repeat(40);
  const box = sandbox(
    Object.fromEntries([...'abcdefghi'].map((name) => [`plans/${long}${name}/tasks.md`, TASKS])),
    {
      branch: `feat/${long}x`,
    },
  );
  for (const name of 'abc') box.commit(name + long);
  const { context } = await start(box);
  expect([context.length <= 600, context.includes('5 more')]).toEqual([true, true]);
});

test.each([
  ['short', ''],
  ['very long', 'word '.repeat(20_000)],
])('an active change with %s documents', async (_, extra) => {
  const { context } = await start(sandbox(change(extra)));
  for (const fact of [
    'add-limit, 1/3 tasks done',
    'Why: One client',
    'Next task: 1.2 Add the bucket',
    'Then: 1.3',
    '(2 hours ago)',
    'Next: fix the refill',
    'openspec/changes/add-limit/design.md',
  ]) {
    expect(context).toContain(fact);
  }
  expect(context).not.toContain('outdated');
  expect(context.length).toBeLessThanOrEqual(4000);
});

test.each(Object.entries(SAVED_AS))('active.json saved as %s', async (_, save) => {
  const box = sandbox({
    ...change(),
    'openspec/active.json': save('{\n"Change": "add-limit", // café\n}'),
  });
  expect((await start(box)).context).toContain('Active work: add-limit');
});

test.each([
  ['{}', { context: expect.stringContaining('Open work: add-limit'), notice: undefined }],
  ['{"change": "removed"}', { context: expect.stringContaining('removed, is gone') }],
  ['{"change": "../changes/add-limit"}', { context: expect.stringContaining('is gone') }],
  [
    '{"change": ',
    {
      context: expect.stringContaining('Branch'),
      notice: expect.stringContaining('active.json:1:12 is not valid JSON'),
    },
  ],
  ['{"chnage": "add-limit"}', { notice: expect.stringContaining('needs "change"') }],
])('active.json holding %s', async (text, expected) => {
  expect(await start(sandbox({ ...change(), 'openspec/active.json': text }))).toMatchObject(
    expected,
  );
});

test('the check, decisions, dead ends, later commits and edited files come back', async () => {
  const box = sandbox({ [TASKS_FILE]: TASKS });
  await box.cli(['work', 'limit']);
  await box.cli(['checkpoint'], {
    input: "Decisions: per key\nDead ends:\n- a timer leaked\n- it's slow",
  });
  await box.cli(['checkpoint', 'Next: refill']);
  box.commit('feat: made later');
  await box.hook('PostToolUse', {
    tool_name: 'Write',
    tool_input: { file_path: box.path('src/limit.js') },
  });
  await box.hook('PreCompact');
  expect(box.git('status', '--porcelain')).toBe('');
  await box.hook('SessionEnd', { session_id: 'one that only read' });
  const { context } = await start(box, 'startup', { session_id: 'next' });
  expect(context).toContain('Its check: grep bucket src/limit.ts');
  expect(context).toMatch(
    /Decisions: per key\nTried and failed: a timer leaked; it's slow\nCommits since the checkpoint: \w+ feat: made later\n/,
  );
  expect(context).toContain('at task P1.1): src/limit.js');
});

test('a later start sees the commit, tick and block that came between', async () => {
  const box = sandbox(change());
  expect((await start(box)).context).toMatch(
    /Commits since the checkpoint: \w+ chore: first commit/,
  );
  box.commit('feat: between');
  await box.cli(['task', 'done', '1.2']);
  expect((await start(box)).context).toMatch(/feat: between[\s\S]*Next task: 1.3/);
  await box.cli(['task', 'block', '1.3', 'no key']);
  expect((await start(box)).context).toContain('Blocked: 1.3 (no key)');
});

test('it is silent outside a repository, and when switched off', async () => {
  expect((await start(sandbox({}, { branch: false }))).raw).toBeUndefined();
  expect(
    (await sandbox().hook('SessionStart', {}, { env: { CLAUDE_HOOK_SESSION_CHECKLIST: 'false' } }))
      .raw,
  ).toBeUndefined();
});

test('any lines fit the limit, and none is dropped', () => {
  holds(
    fc.array(
      fc.string({ minLength: 1, maxLength: 900, size: 'max' }).map((text) => `x${text}`),
      { minLength: 1, maxLength: 20 },
    ),
    (lines) => {
      const text = fitLines(lines, 600);
      expect([text.length <= 600, text.split('\n').length]).toEqual([true, lines.length]);
    },
  );
});

test('with autoCheckpoint off, no position is saved', async () => {
  const box = sandbox();
  await box.hook('PostToolUse', {
    tool_name: 'Write',
    tool_input: { file_path: box.path('a.js') },
  });
  await box.hook('PreCompact', {}, { env: { CLAUDE_HOOK_AUTO_CHECKPOINT: 'false' } });
  expect((await start(box, 'compact')).context).not.toContain('a.js');
  await box.hook('PreCompact');
  expect((await start(box, 'compact')).context).toContain('a.js');
});
