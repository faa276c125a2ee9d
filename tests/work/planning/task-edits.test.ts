import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tasksOf } from '../../../src/work/catalog/contents.ts';
import { workInFolder } from '../../../src/work/catalog/layouts.ts';
import { addTask, keepCheck } from '../../../src/work/planning/task-edits.ts';
import { GSD, GSD_FILE, KIRO, STORY, SUPERPOWERS_FILE } from '../../support/other-plans.ts';
import { PLAN, SAVED_AS, TASKS, TASKS_FILE } from '../../support/plans.ts';
import { sandbox } from '../../support/sandbox.ts';
import { holds, soupOf } from '../../support/seeded.ts';

const KIRO_FILE = '.kiro/specs/a/tasks.md';
const boxesOf = async (box) => (await box.cli(['status', '--tasks', '--json'])).json.boxes;

describe('task check', () => {
  test('writes into our own list', async () => {
    const box = sandbox({ [TASKS_FILE]: '- [ ] T1 One\n- [ ] T2 Two' });
    await box.cli(['task', 'check', 'T1', 'npm test', '--files', 'a.ts, src/{b,c}.ts']);
    expect(box.read(TASKS_FILE)).toBe(
      '- [ ] T1 One\n  - files: `a.ts`, `src/{b,c}.ts`\n  - check: `npm test`\n- [ ] T2 Two',
    );
  });

  test.each([
    ['lib/a.js test/a.js', ['lib/a.js', 'test/a.js']],
    ['Makefile src/**', ['Makefile', 'src/**']],
    ['docs/My Notes.md', ['docs/My Notes.md']],
    ['v1.2 notes.md', ['v1.2 notes.md']],
  ])('reads --files %j as %j', async (given, files) => {
    const box = sandbox({ [TASKS_FILE]: '- [ ] T1 One', Makefile: '', 'v1.2 notes.md': '' });
    const { json } = await box.cli(['task', 'check', 'T1', 'make', '--files', given, '--json']);
    expect(json.files).toEqual(files);
  });

  test.each([TASKS_FILE, 'openspec/changes/a/tasks.md'])(
    'replaces a check that is written in %s',
    async (file) => {
      const box = sandbox({ [file]: TASKS });
      await box.cli(['task', 'check', 'P1.1', 'make']);
      expect(box.read(file)).toBe(TASKS.replace('grep bucket src/limit.ts', 'make'));
    },
  );

  test("leaves another tool's list as it is, and the check then decides", async () => {
    const box = sandbox({ [KIRO_FILE]: KIRO });
    await box.cli(['task', 'check', '2.1', 'false']);
    expect((await box.cli(['task', 'done', '2.1'])).code).toBe(1);
    expect(box.read(KIRO_FILE)).toBe(KIRO);
  });

  test('gives a task that is already ticked its first check', async () => {
    const box = sandbox({ [KIRO_FILE]: KIRO });
    await box.cli(['task', 'check', '1', 'true']);
    await box.cli(['verify']);
    expect((await boxesOf(box))[0].state).toBe('checked');
  });

  test('does not replace the check of a finished task', async () => {
    const box = sandbox({ [TASKS_FILE]: '- [x] T1 One\n  - check: `make`\n' });
    expect((await box.cli(['task', 'check', 'T1', 'true'])).stderr).toContain('task reopen T1');
  });

  test('cannot swap a failing check for one that passes', async () => {
    const box = sandbox({ [KIRO_FILE]: KIRO, 'a.txt': '' });
    await box.cli(['task', 'check', '2.1', 'grep bucket a.txt']);
    await box.cli(['task', 'start', '2.1']);
    box.write({ 'a.txt': 'other' });
    await box.cli(['task', 'check', '2.1', 'grep other a.txt']);
    expect((await box.cli(['task', 'done', '2.1', '--json'])).json.done).toBe(false);
  });

  test.each([
    [[' '], 'is empty'],
    [['a\nb'], 'one line'],
    [['true', '--files', '../out.ts'], 'no path inside'],
  ])('refuses %j', async (args, message) => {
    const box = sandbox({ [KIRO_FILE]: KIRO });
    expect((await box.cli(['task', 'check', '2.1', ...args])).stderr).toContain(message);
    expect(box.git('status', '--porcelain')).toBe('');
  });

  test.each([
    ['{"vers', 'is damaged'],
    ['{"version":2}', 'later release'],
  ])('stored as %s stops a tick', async (text, message) => {
    const box = sandbox({ [KIRO_FILE]: KIRO, '.kiro/specs/a/evidence/2.1.task.json': text });
    expect((await box.cli(['task', 'done', '2.1'])).stderr).toContain(message);
  });
});

describe('task add', () => {
  test.each([
    [TASKS_FILE, '# a\n', '# a\n\n- [ ] [P1.1] New\n'],
    [TASKS_FILE, '* [x] One', '* [x] One\n* [ ] New'],
    [
      TASKS_FILE,
      '- [ ] [P1.1] A\n- ~~[P1.2] B~~\n',
      '- [ ] [P1.1] A\n- ~~[P1.2] B~~\n- [ ] [P1.3] New\n',
    ],
    [
      'specs/a/tasks.md',
      '- [x] T009 [P] A\n\n## Notes\n',
      '- [x] T009 [P] A\n- [ ] T010 New\n\n## Notes\n',
    ],
    [
      'openspec/changes/a/tasks.md',
      '- [x] 1.1 A\n  - [x] 1.1.1 B\n',
      '- [x] 1.1 A\n  - [x] 1.1.1 B\n- [ ] 1.2 New\n',
    ],
    [KIRO_FILE, KIRO, `${KIRO}- [ ] 3. New\n`],
    ['docs/stories/a.md', STORY, STORY.replace('in**\n', 'in**\n- [ ] New\n')],
    [
      SUPERPOWERS_FILE,
      '## Task 1: A\nDo.\n\n## End\n',
      '## Task 1: A\nDo.\n\n## Task 2: New\n\n## End\n',
    ],
  ])('follows the style of %s: %j', async (file, before, after) => {
    const box = sandbox({ [file]: before });
    await box.cli(['task', 'add', 'New']);
    expect(box.read(file)).toBe(after);
  });

  test('opens a finished GSD plan again, with the check kept outside it', async () => {
    const box = sandbox({ [GSD_FILE]: GSD, [GSD_FILE.replace('PLAN', 'SUMMARY')]: '' });
    await box.cli(['task', 'add', 'Keep a < b', '--check', 'make more']);
    const added = { text: 'Keep a < b', done: false, check: 'make more' };
    expect((await boxesOf(box)).at(-1)).toMatchObject(added);
    expect(box.read(GSD_FILE)).not.toContain('make more');
  });

  test.each([
    ['an open', TASKS, 'P2.2'],
    ['a finished', TASKS.replaceAll('[ ]', '[x]'), 'P3.1'],
  ])('keeps %s plan valid', async (_, tasks, id) => {
    const box = sandbox({ [TASKS_FILE]: tasks, 'plans/limit/plan.md': PLAN, 'src/router.ts': 'x' });
    expect((await box.cli(['task', 'add', 'New', '--check', 'true', '--json'])).json.id).toBe(id);
    expect((await box.cli(['validate'])).stdout).toBe('Valid.\n');
  });

  test('opens the gates that vouched for the list without it', async () => {
    const box = sandbox({ [TASKS_FILE]: '- [x] A\n\n**Checkpoints:**\n- [x] Lint\n' });
    await box.cli(['task', 'add', 'New']);
    expect(box.read(TASKS_FILE)).toBe('- [x] A\n- [ ] New\n\n**Checkpoints:**\n- [ ] Lint\n');
  });

  test('refuses a text that would not be read back as a task', async () => {
    const box = sandbox({ [TASKS_FILE]: '- [ ] A\n' });
    expect((await box.cli(['task', 'add', '~~B~~'])).stderr).toContain('Nothing was changed');
  });

  test('gives parallel calls an ID each', async () => {
    const box = sandbox({ [TASKS_FILE]: '- [ ] T1 A\n' });
    await Promise.all([...'BCD'].map((text) => box.cli(['task', 'add', text])));
    expect((await boxesOf(box)).map(({ id }) => id)).toEqual(['T1', 'T2', 'T3', 'T4']);
  });

  test.each(Object.entries(SAVED_AS))('keeps a list saved as %s', async (_, save) => {
    const box = sandbox({ [TASKS_FILE]: save('- [ ] T1 Café\n') });
    await box.cli(['task', 'add', 'Thé', '--check', 'true']);
    const expected = save('- [ ] T1 Café\n- [ ] T2 Thé\n  - check: `true`\n');
    expect(readFileSync(box.path(TASKS_FILE))).toEqual(expected);
  });
});

describe('in any list', () => {
  const list = soupOf(
    '\n- [ ] ',
    '\n  - [ ] 1.1 ',
    '\n1. [ ] T1 ',
    '\n  - check: `old`',
    '\n\tmore',
    '\n## Phase 1\n',
  ).map((text) => `- [ ] First\n${text}`);
  const command = soupOf('`', ' && ', ', ', '$&', '"').map((text) =>
    `a${text}z`.replace(/`{3,}/g, '`'),
  );
  const factsOf = ({ key, done, check }) => ({ key, done, check });

  function scratch() {
    const box = sandbox({}, { branch: false });
    const work = workInFolder(box.project, box.path('plans/limit'));
    return { box, work, facts: () => tasksOf(work).tasks.map(factsOf) };
  }

  test('a kept check is read back, and changes no other task', () => {
    const { box, work, facts } = scratch();
    holds(list, command, fc.nat(), (text, check, pick) => {
      box.write({ [TASKS_FILE]: text });
      const before = facts();
      const task = tasksOf(work).tasks[pick % before.length];
      keepCheck(work, task, check);
      expect(facts()).toEqual(
        before.map((old) => (old.key === task.key ? { ...old, check } : old)),
      );
    });
  });

  test('an added task comes last, and changes no other', () => {
    const { box, work, facts } = scratch();
    holds(list, command, (text, check) => {
      box.write({ [TASKS_FILE]: text });
      const before = facts();
      const { key } = addTask(work, 'New', { check });
      expect(facts()).toEqual([...before, { key, done: false, check }]);
    });
  });
});
