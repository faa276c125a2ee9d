import { expect, test } from 'vitest';
import { selectWork } from '../../src/work/catalog/select.ts';
import { validateWork } from '../../src/work/validation/validate.ts';
import { PLAN, TASKS, TASKS_FILE, ticked } from '../support/plans.ts';
import { sandbox } from '../support/sandbox.ts';

function findings(documents) {
  const files = Object.fromEntries(
    Object.entries(documents).map(([name, text]) => [`plans/limit/${name}.md`, text]),
  );
  const box = sandbox({ ...files, 'src/router.ts': 'one\ntwo\n' });
  return validateWork(selectWork(box.host(), 'limit')).map(
    ({ file, line, message }) => `${file.split('/').at(-1)}:${line}: ${message}`,
  );
}

test.each([
  ['a full plan', { plan: PLAN, tasks: TASKS }],
  ['a goal and tasks', { tasks: '**Goal:** Fix it.\n\n- [ ] Do it\n' }],
  ['a goal in plan.md', { plan: '## Goal\nFix it.\n', tasks: '- [ ] [P1.1] Do it\n' }],
  ['a struck-out task', { tasks: '**Goal:** x\n- ~~[P1.1] Gone~~\n- [ ] [P1.2] Do it\n' }],
  ['a tree under the project name', { plan: PLAN.replace('src/\n', 'app/src/\n'), tasks: TASKS }],
  [
    'marks in a list',
    { plan: PLAN.replace(/```[^`]+```/, '- [CREATE] `src/limit.ts`: the bucket'), tasks: TASKS },
  ],
  [
    'ports and times',
    {
      plan: `${PLAN}See example.com:8080, http://a.b/c.ts:9, 10.0.0.1:80 and router.ts:2.`,
      tasks: TASKS,
    },
  ],
  [
    'a citation that a done task moved',
    { plan: `${PLAN}src/router.ts:90`, tasks: ticked(TASKS, 'P2.1') },
  ],
])('%s is valid', (_, documents) => expect(findings(documents)).toEqual([]));

test.each([
  ['### Purpose\n', '', 'plan.md:3: Overview needs Purpose'],
  ['**Out of scope:** billing.', '', 'plan.md:3: Overview needs Out of scope'],
  ['### Rationale', '', 'plan.md:12: Solution Design needs Rationale'],
  [/ \[\w+\]/g, '', 'needs a file tree'],
  [
    '## Implementation Strategy',
    '',
    'plan.md:1: The plan needs a section "Implementation Strategy"',
  ],
  ['The limiter first.', '- [ ] First', 'plan.md:25: A plan has no checklists'],
  ['limit.ts [CREATE]', 'extra.ts [CREATE]', 'plan.md:16: src/extra.ts is marked'],
  ['router.ts:1', 'router.ts:3', 'plan.md:5: src/router.ts:3 is cited, but the file has 2 lines'],
  ['src/router.ts:1', '`src/gone.ts:1`', 'src/gone.ts:1 is cited, but there is no such file'],
])('a plan with %s as %j', (from, to, finding) => {
  expect(findings({ plan: PLAN.replace(from, to), tasks: TASKS })).toEqual([
    expect.stringContaining(finding),
  ]);
});

test.each([
  ['**Deliverable:** A tested limiter.', '', 'tasks.md:1: Phase 1 needs a **Deliverable:**'],
  ['**Goal:** Use the limiter.', '', 'tasks.md:19: Phase 2 needs a **Goal:**'],
  ['- [ ] Lint: `true`', '', 'Phase 1 needs boxes under **Checkpoints:**'],
  ['**Phase 2 Complete:**', '', 'Phase 2 needs a closing statement'],
  ['[P2.1]', '[P2.2]', 'tasks.md:25: IDs are sequential: expected [P2.1], found P2.2'],
  ['[P2.1]', '[P1.1]', 'tasks.md:25: The ID P1.1 is already used on line 7'],
  ['after: P1.2', 'after: P1.9', 'P2.1 is after P1.9, which does not exist'],
  ['after: P1.1', 'after: P2.1', 'cycle: P1.2 after P2.1 after P1.2'],
  ['`src/settings.ts`', '`../settings.ts`', 'P1.2 names ../settings.ts'],
  [
    'token bucket',
    'token bucket (verifies: AC-9)',
    'tasks.md:7: P1.1 verifies AC-9, which does not exist',
  ],
])('tasks with %s as %j', (from, to, finding) => {
  expect(findings({ plan: PLAN, tasks: TASKS.replace(from, to) })).toContainEqual(
    expect.stringContaining(finding),
  );
});

test('a small plan still needs its goal and tasks', () => {
  expect(findings({ tasks: '# Title\n' })).toEqual([
    'tasks.md:1: There are no tasks.',
    'tasks.md:1: A small plan needs a **Goal:**',
  ]);
});

test('the CLI gives file and line, and exit code 1', async () => {
  const box = sandbox({ [TASKS_FILE]: '**Goal:** x\n- [ ] [P1.2] a\n' });
  expect(await box.cli(['validate'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`${TASKS_FILE}:2: IDs`),
  });
  expect((await box.cli(['validate', '--before-plan'])).code).toBe(0);
});
