import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findTask, readTaskList, withMarks } from '../../../src/work/documents/task-list.ts';
import { TASKS } from '../../support/plans.ts';
import { holds, soupOf } from '../../support/seeded.ts';

const states = (text, format?) =>
  readTaskList(text, format)
    .tasks.map(({ done }) => (done ? 'done' : 'open'))
    .join(' ');

test.each([
  ['- [ ] a\n* [x] b\n+ [X] c\n1. [ ] d\n2) [x] e', 'open done done open done'],
  ['- [] a\n- [~] b\n- [-] c\n- [/] d\n- [ x ] e', 'open open open open done'],
  ['- [ ] a\n  - [x] b\n\t\t- [ ] c', 'open done open'],
  ['- [x] a\r\n- [ ] b\r- [ ] c', 'done open open'],
  ['- [P] parallel\n- [x](http://a)\n- [x][1]\n- [text](a.md)\n[ ] bare', ''],
  ['```\n- [ ] example\n```\n- [x] real', 'done'],
  ['~~~md\n- [ ] example\n```\n~~~\n- [x] real', 'done'],
  ['````md\n```sh\n- [ ] example\n```\n````\n- [x] real', 'done'],
  ['```\n- [ ] after an unclosed fence', 'open'],
  ['```ts\n- [ ] real\n```js\n- [x] example\n```', 'open'],
  ['```inline``` code\n- [ ] real\n```\n- [x] example\n```', 'open'],
  ['```md\n```sh\nx\n```\n- [ ] example\n```\n- [x] real\n```\ny\n```', 'done'],
  ['- [?] a\n- [!] b\n- [1] a source', 'open open'],
  ['- [x] ~~c~~ decided against\n- [ ] ~~b~~ later\n- [ ] 1.2 ~~d~~\n- [x] T1 [P] ~~e~~', ''],
  ['- [ ] Use ~~Redis~~ memory\n- [ ] ~~ about', 'open open'],
  ['**Checkpoint**: the story works\n- [ ] next', 'open'],
])('%j has the tasks %j', (text, expected) => expect(states(text)).toBe(expected));

test.each([
  ['[P1.2] Add', 'P1.2', 'Add'],
  ['2.3.1 Add', '2.3.1', 'Add'],
  ['T010b [P] [US1] Add', 'T010b', '[P] [US1] Add'],
  ['**T001** Add', 'T001', 'Add'],
  ['**1.2 Add** it', '1.2', 'Add it'],
  ['Task 4: Add', '4', 'Add'],
  ['3 retries at most', '1', '3 retries at most'],
  ['[P] Add', '1', '[P] Add'],
])('%j has the ID %s', (content, id, text) =>
  expect(readTaskList(`- [ ] ${content}`).tasks[0]).toMatchObject({ id, text }),
);

test('dropping a task renames no other, and gives its fields to none', () => {
  const { tasks } = readTaskList('- [ ] a\n  - [ ] ~~b~~\n    - check: `false`\n- [ ] c');
  expect(tasks.map(({ id, check }) => [id, check])).toEqual([
    ['1', undefined],
    ['3', undefined],
  ]);
});

test('a dropped task is refused by name', () =>
  expect(() => findTask(readTaskList('- [ ] ~~T1 a~~'), 'T1')).toThrow('is dropped'));

test.each([']* 2.2 Test', ']\\* 2.2 Test', '] * 2.2 Test', '] 2.2* Test'])(
  '"- [ %s" is optional',
  (rest) =>
    expect(readTaskList(`- [ ${rest}`).tasks).toMatchObject([
      { id: '2.2', text: 'Test', optional: true },
    ]),
);

test.each(['] *Stress* it', ']**Bold**'])('"- [ %s" is not optional', (rest) =>
  expect(readTaskList(`- [ ${rest}`).tasks[0].optional).toBeUndefined(),
);

test('fields, phases and gates', () => {
  const { tasks, gates, phases } = readTaskList(TASKS);
  expect(tasks).toMatchObject([
    { id: 'P1.1', files: ['src/limit.ts'], check: 'grep bucket src/limit.ts', line: 7 },
    { id: 'P1.2', after: ['P1.1'] },
    { id: 'P2.1', phase: { number: '2' } },
  ]);
  expect(gates.map(({ id, check }) => [id, check])).toEqual([
    ['G1.1', 'true'],
    ['G2.1', undefined],
  ]);
  expect(phases.map(({ tasks: own }) => own.length)).toEqual([2, 1]);
});

test.each([
  ['  - check: npm test', 'npm test'],
  ['  - **Check:** ``echo `date` ``', 'echo `date`'],
  ['  - check: `a`, `b`', 'a && b'],
  ['  - check: `a`\n  - check: `b`', 'a && b'],
  ['  - check: `a` (covers `b`)', 'a'],
  ['  - check: none', undefined],
])('%j is the check %j', (lines, check) =>
  expect(readTaskList(`- [ ] x\n${lines}`).tasks[0].check).toBe(check),
);

test.each([
  ['Quality: run `ruff check`', 'ruff check'],
  ['`make test` passes', 'make test'],
  ['`src/a.ts` is under 100 lines', undefined],
  ['Docs: `README.md` mentions it', undefined],
])('the gate %j runs %j', (text, check) =>
  expect(readTaskList(`### Checkpoints\n- [ ] ${text}`).gates[0].check).toBe(check),
);

describe('a spec file', () => {
  test('counts only its task section', () => {
    const spec =
      '## Acceptance\n- [ ] a\n## 7. Implementation Checklist\n### API\n- [x] b\n- [ ] c\n## Notes\n- [ ] d';
    expect(states(spec, 'spec')).toBe('done open');
  });
  test('passes over a section without boxes', () =>
    expect(states('## Implementation\nProse.\n## Tasks\n- [ ] a', 'spec')).toBe('open'));
});

test('a task is found by ID or position, and a shared ID is refused', () => {
  const list = readTaskList('- [ ] T1 a\n- [ ] b\n- [ ] T1 c');
  expect([findTask(list, '2').text, findTask(list, '@3').text]).toEqual(['b', 'c']);
  expect(() => findTask(list, 't1')).toThrow('@1 (line 1) or @3 (line 3)');
});

test('ticking any box of any text changes that box alone', () => {
  const text = soupOf(
    '\n',
    '\r\n',
    '\n- [ ] ',
    '\n  * [x] ',
    '\n1. [] ',
    '\n```\n',
    '\n## Phase 1',
    '\n**Checkpoints:**\n',
    '[P1.1] ',
    'é😀',
  );
  holds(text, fc.nat(), (document, pick) => {
    const boxes = (source) => Object.values(readTaskList(source)).slice(1, 3).flat();
    const before = boxes(document);
    fc.pre(before.length > 0);
    const box = before[pick % before.length];
    const changed = withMarks(document, [{ task: box, done: !box.done }]);
    const [mark] = box.marks;
    expect(boxes(changed).map(({ done, text }) => [done, text])).toEqual(
      before.map((other) => [other === box ? !box.done : other.done, other.text]),
    );
    expect(changed.slice(0, mark.offset) + changed.slice(mark.offset + 1)).toBe(
      document.slice(0, mark.offset) + document.slice(mark.offset + mark.length),
    );
  });
});
