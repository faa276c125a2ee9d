import { describe, expect, test } from 'vitest';
import {
  GSD,
  GSD_FILE,
  KIRO,
  STORY,
  SUPERPOWERS,
  SUPERPOWERS_FILE,
  WITHOUT_BOXES,
} from '../support/other-plans.ts';
import { finish, PRICE_PROJECT, WITH_TAX } from '../support/proof.ts';
import { sandbox } from '../support/sandbox.ts';

const status = async (box) => (await box.cli(['status', '--tasks', '--json'])).json;
const trace = async (box) => (await box.cli(['trace', '--json'])).json;

async function withTaxDone(plan) {
  const box = sandbox({ ...PRICE_PROJECT, [SUPERPOWERS_FILE]: plan });
  await box.cli(['task', 'check', '1', 'node --test']);
  await box.cli(['task', 'start', '1']);
  box.write(WITH_TAX);
  await finish(box, '1');
  return box;
}

describe('a superpowers plan', () => {
  test('has the steps of a finished task ticked, and nothing else changed', async () => {
    const [first, rest] = SUPERPOWERS.split('---');
    const ticked = `${first.replaceAll('[ ] **Step', '[x] **Step')}---${rest}`;
    expect((await withTaxDone(SUPERPOWERS)).read(SUPERPOWERS_FILE)).toBe(ticked);
  });

  test('without boxes has a task proven, and is left as it is', async () => {
    const box = await withTaxDone(WITHOUT_BOXES);
    expect((await status(box)).boxes).toMatchObject([{ state: 'proven' }, { state: 'open' }]);
    expect(box.read(SUPERPOWERS_FILE)).toBe(WITHOUT_BOXES);
  });

  test("has its global constraints in a task's brief", async () => {
    const plan =
      '## Global Constraints\n\n- No new packages.\n\n---\n\n### Task 1: Tax\n\nAdd it.\n';
    const box = sandbox({ [SUPERPOWERS_FILE]: plan });
    const { json } = await box.cli(['task', 'brief', '1', '--json']);
    expect(json.constraints).toEqual(['- No new packages.']);
  });

  test('without boxes has a task reopened', async () => {
    const box = await withTaxDone(WITHOUT_BOXES);
    await box.cli(['task', 'reopen', '1']);
    expect((await status(box)).tasks.done).toBe(0);
  });

  test('without boxes does not pass a tick on to a new task of that number', async () => {
    const box = await withTaxDone(WITHOUT_BOXES);
    box.write({ [SUPERPOWERS_FILE]: WITHOUT_BOXES.replace('Add the tax', 'Round prices') });
    expect((await status(box)).tasks.done).toBe(0);
  });

  test('without boxes is graded anew by the history of the branch', async () => {
    const box = await withTaxDone(WITHOUT_BOXES);
    box.commit('feat: tax');
    const { standings } = (await box.cli(['verify', '--base', 'main', '--json'])).json;
    expect(standings).toMatchObject([{ id: '1', standing: 'proven' }]);
  });

  test('never has its "Run:" line run unasked', async () => {
    const box = sandbox({ [SUPERPOWERS_FILE]: '### Task 1: A\nRun: `touch ran`\n' });
    await box.cli(['task', 'start', '1']);
    expect([(await finish(box, '1')).standing, box.exists('ran')]).toEqual(['unproven', false]);
  });

  test('is listed without the design notes beside it', async () => {
    const box = sandbox({ 'docs/plans/a.md': SUPERPOWERS, 'docs/plans/a-design.md': '- [ ] Idea' });
    expect((await box.cli(['list', '--json'])).json.work).toMatchObject([{ name: 'a' }]);
  });

  test('keeps the reading under which its evidence was stored', async () => {
    const box = sandbox({
      'docs/plans/a.md': '## Tasks\n### Task 1: A\n- [x] 1.1 One\n- [ ] 1.2 Two\n',
      'docs/plans/.workflow/a/evidence/1.1.json': { version: 1, state: 'done', failures: 0 },
    });
    expect((await status(box)).boxes).toMatchObject([{ id: '1.1' }, { id: '1.2' }]);
  });

  test.each([
    ['nobody has taken up is not guarded', [['list']], undefined],
    ['has a task with a check guarded', [['task', 'check', '2', 'true']], 'deny'],
  ])('that %s', async (_, calls, decision) => {
    const box = sandbox({ [SUPERPOWERS_FILE]: SUPERPOWERS });
    for (const call of calls) await box.cli(call);
    const content = SUPERPOWERS.replace('Task 1', 'Task 0').replaceAll('[ ]', '[x]');
    const tool_input = { file_path: box.path(SUPERPOWERS_FILE), content };
    expect((await box.hook('PreToolUse', { tool_name: 'Write', tool_input })).decision).toBe(
      decision,
    );
  });
});

describe('a Kiro spec', () => {
  const TASKS = '.kiro/specs/limits/tasks.md';
  const REQUIREMENTS = {
    '.kiro/specs/limits/requirements.md': `### Requirement 1
#### Acceptance Criteria
1. WHEN a THEN b
2. WHEN c THEN d
3. WHEN e THEN f
### Requirement 2: Logs
1. WHEN g THEN h
2. WHEN i THEN j
`,
  };
  const REQUIRED_DONE = KIRO.replaceAll('[ ] 2', '[x] 2');

  test('has a task come after its required subtasks', async () => {
    const { batches } = (await sandbox({ [TASKS]: KIRO }).cli(['batch', '--json'])).json;
    expect(batches.flatMap(({ tasks }) => tasks.map(({ id }) => id))).toEqual(['2.1', '2']);
  });

  test('is complete with an optional task open', async () => {
    expect(await status(sandbox({ [TASKS]: REQUIRED_DONE }))).toMatchObject({
      status: 'complete',
      next: null,
      tasks: { done: 3, total: 4, optional: 1 },
    });
  });

  test('is archived with an optional task open', async () => {
    expect((await sandbox({ [TASKS]: REQUIRED_DONE }).cli(['archive'])).code).toBe(0);
  });

  test('keeps the star of an optional task that is done', async () => {
    const box = sandbox({ [TASKS]: KIRO });
    await finish(box, '2.2');
    expect(box.read(TASKS)).toBe(KIRO.replace('[ ]*', '[x]*'));
  });

  test('has its requirements traced, ranges too', async () => {
    const { items } = await trace(sandbox({ [TASKS]: KIRO, ...REQUIREMENTS }));
    expect(Object.fromEntries(items.map(({ id, coveredBy }) => [id, coveredBy.join()]))).toEqual({
      1.1: '1',
      1.2: '2.1,2.2',
      1.3: '2.1',
      2.1: '2.1',
      2.2: '',
    });
  });

  test('has a link to a missing requirement reported', async () => {
    const box = sandbox({ [TASKS]: '- [ ] 1. A\n  - _Requirements: 1, 2, 9.1_', ...REQUIREMENTS });
    expect(await trace(box)).toMatchObject({ uncovered: [], dangling: [{ to: '9.1' }] });
  });

  test('can be the active work before it has tasks', async () => {
    const box = sandbox(REQUIREMENTS);
    await box.cli(['work', 'limits']);
    expect(await status(box)).toMatchObject({ layout: 'kiro', status: 'draft', active: true });
  });
});

describe('a GSD plan', () => {
  test('has a task for each element', async () => {
    expect(await status(sandbox({ [GSD_FILE]: GSD }))).toMatchObject({
      name: '01-02-limits',
      boxes: [
        {
          text: 'Add the bucket',
          files: ['src/limit.ts', 'tests/limit.test.ts'],
          offeredCheck: 'npm run build && npm test',
        },
        { id: '2', text: 'The limiter' },
      ],
    });
  });

  test('has a decision handed out as a question for the user', async () => {
    const decision = `<task type="checkpoint:decision">\n<decision>Which store?</decision>\n<option><name>Redis</name></option>\n</task>\n`;
    const { stdout } = await sandbox({ [GSD_FILE]: decision }).cli(['task', 'brief', '1']);
    expect(stdout).toMatch(/^task: 1 Which store\?\n.*checkpoint for the user/);
  });

  test('is suggested for its number', async () => {
    const { stderr } = await sandbox({ [GSD_FILE]: GSD }).cli(['status', '01-02']);
    expect(stderr).toContain('Did you mean 01-02-limits?');
  });

  test('is complete once it has a summary', async () => {
    const box = sandbox({ [GSD_FILE]: GSD, [GSD_FILE.replace('PLAN', 'SUMMARY')]: '' });
    expect((await status(box)).status).toBe('complete');
  });

  test('is left as it is when a task is done', async () => {
    const box = sandbox({ [GSD_FILE]: GSD });
    await finish(box, '1');
    expect([(await status(box)).tasks.done, box.read(GSD_FILE)]).toEqual([1, GSD]);
  });
});

describe('a BMAD story', () => {
  const FILE = 'docs/stories/1.2.limits.md';

  test('has subtasks ticked with their task', async () => {
    const box = sandbox({ [FILE]: STORY });
    await finish(box, '1');
    expect(box.read(FILE)).toBe(STORY.replace(/\[ \] (?=Task 1|Test it)/g, '[x] '));
  });

  test('has a criterion of several lines read whole', async () => {
    const box = sandbox({ [FILE]: STORY.replace('refused.', 'refused\n   **Then** with 429.') });
    expect((await trace(box)).items.slice(0, 2).map(({ text }) => text)).toEqual([
      'The 101st request is refused **Then** with 429.',
      'The limit is per key.',
    ]);
  });

  test('is not called covered while a task names a missing criterion', async () => {
    const box = sandbox({ [FILE]: STORY.replace('#2', '#2, #3, #9') });
    expect((await box.cli(['trace'])).stdout).toMatch(/AC9, which does not exist\.\n$/);
  });

  test('has its acceptance criteria traced', async () => {
    expect((await trace(sandbox({ [FILE]: STORY }))).uncovered).toEqual(['AC3']);
  });
});

test('dropped tasks are neither done nor open', async () => {
  const box = sandbox({ 'plans/a/tasks.md': '- [x] a\n- [ ] ~~b~~ later\n- [x] ~~c~~ no\n' });
  expect(await status(box)).toMatchObject({
    status: 'complete',
    tasks: { total: 1, done: 1, dropped: 2 },
  });
});
