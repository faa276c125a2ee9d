import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTaskList, withMarks } from '../../../src/work/documents/task-list.ts';
import { SUPERPOWERS, WITHOUT_BOXES } from '../../support/other-plans.ts';
import { holds, soupOf } from '../../support/seeded.ts';

const tasksIn = (text) => readTaskList(text, 'headings').tasks;
const taskWith = (body) => tasksIn(`### Task 1: A\n${body}`)[0];

test.each([
  ['with boxes', SUPERPOWERS],
  ['without boxes', WITHOUT_BOXES],
  ['with CRLF', SUPERPOWERS.replaceAll('\n', '\r\n')],
])('each heading of a plan %s is a task', (_, text) => {
  expect(tasksIn(text)).toMatchObject([
    {
      id: '1',
      text: 'Add the tax',
      files: ['src/price.js', 'test/price.test.js'],
      offeredCheck: 'node --test',
      phase: { number: '1' },
    },
    { id: '2', files: ['README.md'], offeredCheck: undefined },
  ]);
});

test('a "Run:" line is not the check', () => expect(tasksIn(SUPERPOWERS)[0].check).toBeUndefined());

test.each([
  ['## Task 1: A\n## Task 2 — B\n## Task 2b. C\n## Task 3 D', '1 2 2b 3'],
  ['#### **Task 1.2: A**\n#### Task A1: B\n#### Task B: C', '1.2 A1 B'],
  ['### 任务 1：甲\n### Tarea 2: B', '1 2'],
  ['# Task 7: The whole plan\n## Task 1: A\n## Task 2: B', '1 2'],
  ['## Task 1: A\n### Task 1.1: Part\n## Task 2: B\n## Task 1 notes', '1 2'],
  ['## Task List\n## Tasks 1-3\n## Task Overview\n## Task 4: A', '4'],
  ['## Task 1: A\n```markdown\n```sh\nx\n```\n## Task 9: Sample\n```\n## Task 2: B', '1 2'],
  ['## Task 1: A\n```md\nA:\n\n```\n## Task 9: B\n```\n\nC\n```\n\n## Task 2: D', '1 2'],
  ['## Task 1: A\n\n```\n```sh\nx\n```\ny\n```\n\n## Task 2: B\n\n```\nz\n```', '1 2'],
  ['## ~~Task 1: A~~\n## Task 2: ~~B~~ not needed\n## Task 3: C', '3'],
])('%j has the tasks %s', (text, ids) => {
  expect(tasksIn(text).map(({ id }) => id)).toEqual(ids.split(' '));
});

test.each([
  ['### Task 1: A\n- [x] a\n- [ ] b', false],
  ['### Task 1: A\n- [x] a\n- [ ] ~~b~~', true],
  ['### Task 1: A\n### Step 1\n- [x] a', true],
  ['### Task 1: A ✅', true],
  ['### Task 1: Mark orders as done', false],
])('%j is done: %s', (text, done) => expect(tasksIn(text)[0].done).toBe(done));

test.each([
  ['**Files:** a/b.py; c.py', ['a/b.py', 'c.py']],
  [
    '**Files:**\n\n- Create: src/a.py\n- Modify: src/b.py:10-20 (the loop)',
    ['src/a.py', 'src/b.py'],
  ],
  ['**Files:**\n- Create: `a.js`, `b.js` and `Makefile`', ['a.js', 'b.js', 'Makefile']],
  ['**Files:**\n- Modify: `a.ts` (see `run`) — uses `b.c`', ['a.ts']],
  ['**Files:**\n- **Modify:** `app/(tabs)/[id].tsx:12,40`', ['app/(tabs)/[id].tsx']],
  ['**Files:**\n- Rename: `a.ts` → `b.ts`\n- Read: `c.ts`', ['a.ts', 'b.ts']],
  ['**Files:**\n- Create: `D:\\work\\a.py`\n- Modify: `~/.zshrc`', []],
  ['**Files:** bin/run-all, Dockerfile, .env-test', ['bin/run-all', 'Dockerfile', '.env-test']],
  ['**Files:** Create `a.ts`, `b.ts` ; Test `c.ts`. See `d.ts`', ['a.ts', 'b.ts', 'c.ts']],
  ['**Files:** None (verification only).', []],
  ['**Files:**\n- `a.ts`\n- [ ] **Step 1: Read `b.ts`**\n- `c.ts`', ['a.ts']],
  ['**Files:**\n- `a.ts`\n\n**Interfaces:**\n- Uses: `b.ts`', ['a.ts']],
])('%j lists %j', (body, files) => expect(taskWith(body).files).toEqual(files));

test.each([
  ['Run: `a 1`\nExpected: PASS\nRun: `b 2`\nExpected: FAIL\nRun: `b 2`\nExpected: PASS', 'b 2'],
  ['Run: `a 1`\nExpected: FAIL\nRun: `b 2` Expected: PASS, no errors', 'b 2'],
  ['Run:\n\n    pytest a -v\n\nExpected: new tests fail\n\nRun the same again.', 'pytest a -v'],
  ['Run:\n```bash\n# all\ncd web\nnpm test \\\n  -- a\n```', 'cd web && npm test -- a'],
  ['```bash\nnpx jest a\n```\n\nExpected: PASS\n```bash\ngit commit\n```', 'npx jest a'],
  ['**Run:** cargo test', 'cargo test'],
  ['- [ ] Run `go test ./...` and see it pass', 'go test ./...'],
  ['Run: `npm install x`\nRun: `npm run dev`\nRun: `git add -A && git commit`', undefined],
  ['Run: `git rebase origin/dev`\nExpected: exits 0\nRun: `make test`', 'make test'],
  ['Run: the app and look at it.', undefined],
  ['Run:\n```bash\ncat <<EOF\nx\nEOF\n```', undefined],
  ['```js\nRun: `in code`\n```', undefined],
])('%j offers %j', (body, check) => expect(taskWith(body).offeredCheck).toBe(check));

test('a plan at any path is known by its header, though it has a task section', () => {
  const plan = '> Use superpowers:executing-plans\n## Tasks\n### Task 1: A\n- [ ] a\n- [ ] b';
  expect(readTaskList(plan, 'spec').tasks).toMatchObject([{ text: 'A' }]);
});

test('ticking a task of any plan changes only boxes, and no other task', () => {
  const plan = soupOf(
    '\n### Task 1: ',
    '\n## Task 2: ',
    '\n- [ ] ',
    '\r\n- [] ',
    '\n```\n',
    '\n# ',
  );
  const unmarked = (text) => text.replace(/\[[ x]?\]/g, '[]');
  holds(plan, fc.nat(), (text, pick) => {
    const before = tasksIn(text);
    const task = before[pick % before.length];
    fc.pre(task?.marks.length > 0);
    const changed = withMarks(text, [{ task, done: true }]);
    expect(unmarked(changed)).toBe(unmarked(text));
    expect(tasksIn(changed).map(({ key, done, details }) => [key, done, details])).toEqual(
      before.map((other) => [other.key, other.done || other === task, other.details]),
    );
  });
});
