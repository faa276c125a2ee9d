import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTaskList } from '../../../src/work/documents/task-list.ts';
import { schedule } from '../../../src/work/planning/batches.ts';
import { specialityOf } from '../../../src/work/planning/speciality.ts';
import { TASKS, TASKS_FILE } from '../../support/plans.ts';
import { sandbox } from '../../support/sandbox.ts';
import { holds } from '../../support/seeded.ts';

const task = (id, files, after = '') =>
  `- [ ] T${id} x\n  - files: ${files}\n  - after: ${after}\n`;

function batches(text, limit = 3) {
  const list = readTaskList(text);
  return schedule(list, list.tasks, limit, () => undefined).batches.map(({ tasks }) =>
    tasks.map(({ id }) => id),
  );
}

test.each([
  ['three at a time', task(1, 'a') + task(2, 'b') + task(3, 'c') + task(4, 'd'), 'T1,T2,T3 T4'],
  ['a shared file', task(1, 'a') + task(2, 'a, b') + task(3, 'b') + task(4, 'c'), 'T1,T4 T2 T3'],
  ['a folder or glob', task(1, 'src/') + task(2, 'src/a.ts') + task(3, 'srcs/*.ts'), 'T1,T3 T2'],
  ['no files', task(1, 'a') + task(2, '') + task(3, 'b'), 'T1 T2 T3'],
  ['phases', `## Phase 1\n${task(1, 'a')}## Phase 2\n${task(2, 'b')}`, 'T1 T2'],
  [
    "spec-kit's mark",
    '- [ ] T1 [P] Add src/a.py\n- [ ] T2 [P] Add `src/b.py`\n- [ ] T3 Add src/c.py',
    'T1,T2 T3',
  ],
])('%s', (_, text, expected) => expect(batches(text).join(' ')).toBe(expected));

test('every task runs once, after those it waits for, and beside none that shares a file', () => {
  const shape = fc.record({
    files: fc.subarray([...'abcdef']),
    after: fc.array(fc.nat(), { maxLength: 2 }),
  });
  holds(fc.array(shape, { maxLength: 15 }), fc.integer({ min: 1, max: 4 }), (shapes, limit) => {
    const waits = shapes.map(({ after }, index) =>
      index ? after.map((pick) => `T${pick % index}`) : [],
    );
    const result = batches(
      shapes.map(({ files }, index) => task(index, files.join(), waits[index].join())).join(''),
      limit,
    );
    const turnOf = (id) => result.findIndex((batch) => batch.includes(id));
    expect(result.flat()).toHaveLength(shapes.length);
    for (const [index, earlier] of waits.entries())
      for (const id of earlier) expect(turnOf(id)).toBeLessThan(turnOf(`T${index}`));
    for (const batch of result) {
      const files = batch.flatMap((id) => shapes[id.slice(1)].files);
      expect([new Set(files).size, batch.length <= limit]).toEqual([files.length, true]);
    }
  });
});

test('what follows a blocked task waits', async () => {
  const box = sandbox({ [TASKS_FILE]: TASKS });
  await box.cli(['task', 'block', 'P1.2', 'no spec']);
  expect((await box.cli(['batch', '--limit', '2'])).stdout).toBe(
    'Batch 1 (phase 1)\n  P1.1 [typescript] Add the token bucket\nWaiting: P1.2, blocked: no spec\nWaiting: P2.1, after P1.2\n',
  );
});

test.each([
  [['src/App.tsx'], '', 'frontend'],
  [['src/api/users.ts'], '', 'backend'],
  [['migrations/1.py'], '', 'database'],
  [['src/a.ts'], 'Add a button', 'typescript'],
  [['a.py'], '', 'python'],
  [['a.go'], '', 'go'],
  [[], 'Add the endpoint', 'backend'],
  [['README.md'], 'Go over the text', 'general'],
])('%j and %j call for %s', (files, text, speciality) =>
  expect(specialityOf(files, text)).toBe(speciality),
);
