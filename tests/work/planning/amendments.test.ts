import { describe, expect, test } from 'vitest';
import { readTaskList } from '../../../src/work/documents/task-list.ts';
import { amendmentsBetween, overallSafety } from '../../../src/work/planning/amendments.ts';
import { TASKS, TASKS_FILE, ticked } from '../../support/plans.ts';
import { sandbox } from '../../support/sandbox.ts';

const PHASE_ONE_DONE = ticked(TASKS, 'P1.1', 'P1.2', 'Lint');
const safetyOf = (before, from, to) =>
  overallSafety(amendmentsBetween(readTaskList(before), readTaskList(before.replace(from, to))));

test.each([
  ['a task in an open phase', '  - after: P1.2\n', '$&- [ ] [P2.2] More\n', 'safe'],
  ['a new phase', /$/, '## Phase 3: More\n- [ ] [P3.1] More\n', 'safe'],
  ['ticking a task without a check', '[ ] [P2.1]', '[x] [P2.1]', 'safe'],
  ['another list marker', '- [x] [P1.1]', '*  [X] [P1.1]', 'safe'],
  ['rewording open work', 'from the router', 'everywhere', 'risky'],
  ['removing open work', '- [ ] [P2.1] Call it from the router', '- ~~[P2.1] Call it~~', 'risky'],
  ['rewording finished work', 'token bucket', 'leaky bucket', 'blocked'],
  ['changing a finished check', 'grep bucket', 'true #', 'blocked'],
  ['removing finished work', /- \[x\] \[P1.2\].*\n.*\n.*\n/, '', 'blocked'],
  ['hiding finished work in a fence', /[\s\S]+/, '```\n$&```', 'blocked'],
  ['unticking', '[x] [P1.2]', '[ ] [P1.2]', 'blocked'],
  ['adding to a finished phase', '  - after: P1.1\n', '$&- [ ] [P1.3] More\n', 'blocked'],
  ["changing a finished phase's goal", '101st', '11th', 'blocked'],
  ['renumbering', '- [ ] [P2.1]', '- [ ] [P2.1] New\n- [ ] [P2.2]', 'blocked'],
  [
    'a new task, ticked, with a check',
    '  - after: P1.2\n',
    '$&- [x] [P2.2] More\n  - check: `true`\n',
    'blocked',
  ],
])('%s', (_, from, to, safety) => expect(safetyOf(PHASE_ONE_DONE, from, to)).toBe(safety));

test.each([
  ['a task', '[ ] [P1.1]', '[x] [P1.1]'],
  ['a gate', '[ ] Lint', '[x] Lint'],
  ['a task while dropping its check', /\[ \] (\[P1.1\].*\n.*\n).*\n/, '[x] $1'],
])('ticking %s by hand is blocked', (_, from, to) =>
  expect(safetyOf(TASKS, from, to)).toBe('blocked'),
);

test('tasks without IDs may be added above finished ones', () => {
  expect(safetyOf('- [x] a\n- [ ] b\n', /^/, '- [ ] new\n')).toBe('safe');
});

test('the CLI classes an intent and names the dependants', async () => {
  const box = sandbox({ [TASKS_FILE]: ticked(TASKS, 'P1.1'), 'new.md': TASKS });
  expect((await box.cli(['amend', '--add', '1', '--remove', 'P1.2'])).stdout).toBe(
    'safe: adds a task to open phase 1.\nrisky: removes open task P1.2. Affects P2.1.\n',
  );
  expect(await box.cli(['amend', '--change', 'P1.1', '--json'])).toMatchObject({
    code: 1,
    json: { amendments: [{ dependants: ['P1.2', 'P2.1'] }] },
  });
  expect((await box.cli(['amend', '--file', 'new.md'])).stdout).toContain('unticks P1.1');
});

test.each([
  ['new', 0, 'safe: adds a new phase.'],
  ['3', 0, 'safe: adds a new phase.'],
  ['1', 1, 'blocked: adds a task to finished phase 1.'],
  ['P1', 1, 'There is no phase P1. The phases are: 1, 2.'],
])('amend --add %s', async (phase, code, said) => {
  const box = sandbox({ [TASKS_FILE]: ticked(TASKS, 'P1.1', 'P1.2', 'Lint') });
  const result = await box.cli(['amend', '--add', phase]);
  expect(result.stdout + result.stderr).toContain(said);
  expect(result.code).toBe(code);
});

describe('the plan guard', () => {
  const edit = (box, path, input, fields = {}) =>
    box.hook('PreToolUse', {
      tool_name: 'content' in input ? 'Write' : 'Edit',
      tool_input: { file_path: box.path(path), ...input },
      ...fields,
    });
  const tick = {
    old_string: '[ ] [P1.1] Add the token bucket\n',
    new_string: '[x] [P1.1] Add the token bucket\n',
  };
  const command = (box, name, command_args = '') =>
    box.hook('UserPromptExpansion', { command_name: `workflow:${name}`, command_args });

  test('refuses Edit and Write, says what to do, and can be switched off', async () => {
    const box = sandbox({
      [TASKS_FILE]: TASKS.replaceAll('\n', '\r\n'),
      'specs/a/tasks.md': PHASE_ONE_DONE,
    });
    expect(await edit(box, TASKS_FILE, tick)).toMatchObject({
      decision: 'deny',
      reason: expect.stringContaining('workflow task done P1.1'),
    });
    expect((await edit(box, 'specs/a/tasks.md', { content: '' })).reason).toContain(
      'workflow task reopen P1.1',
    );
    expect(
      (await edit(box, TASKS_FILE, { old_string: 'the router', new_string: '$& it' })).raw,
    ).toBeUndefined();
    box.configure({ planGuard: { enabled: false } });
    expect((await edit(box, TASKS_FILE, tick)).raw).toBeUndefined();
  });

  test('lets a draft be renumbered only while it is being planned', async () => {
    const box = sandbox({ [TASKS_FILE]: TASKS });
    const renumber = { old_string: '[P2.1]', new_string: '[P2.1] New\n- [ ] [P2.2]' };
    expect((await edit(box, TASKS_FILE, renumber)).decision).toBe('deny');
    await command(box, 'plan');
    expect((await edit(box, TASKS_FILE, renumber)).decision).toBeUndefined();
  });

  test('asks about code while planning, in that conversation only', async () => {
    const box = sandbox({ [TASKS_FILE]: TASKS, 'plans/other/tasks.md': '' });
    const decision = async (path, fields?) =>
      (await edit(box, path, { content: 'x' }, fields)).decision;
    await box.cli(['work', 'limit']);
    await command(box, 'research', '--output docs/study.md');
    await command(box, 'status');
    expect([await decision('src/a.js'), await decision('plans/other/plan.md')]).toEqual([
      'ask',
      'ask',
    ]);
    for (const path of ['plans/limit/research.md', 'plans/new/plan.md', 'docs/study.md'])
      expect(await decision(path)).toBeUndefined();
    expect(await decision('src/a.js', { session_id: 'another' })).toBeUndefined();
    await command(box, 'implement');
    expect(await decision('src/a.js')).toBeUndefined();
    await command(box, 'brainstorm');
    await box.cli(['planning', 'end'], { env: { CLAUDE_CODE_SESSION_ID: 'session-1' } });
    expect(await decision('src/a.js')).toBeUndefined();
  });
});
