import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  apply,
  attempt,
  BUGGY,
  FIXED,
  finish,
  NONE,
  PLAN_FILE,
  PRICE_FILES,
  priceProject,
  priceTests,
  TAX,
  TAXED,
  TWO,
  taskText,
  testsOf,
  WITH_TAX,
} from '../../support/proof.ts';

const FAILING = { 'test/price.test.js': priceTests(TWO, NONE) };
const ROUNDS = "test('rounds', () => assert.equal(p.total([0.1, 0.2]), 0.3));\n";
const TWO_FAILING = { 'test/price.test.js': priceTests(TWO, NONE, ROUNDS) };
const COMMENTED = { 'src/price.js': `${BUGGY}// later\n` };
const FEATURE = { 'src/other.js': TAX, 'test/other.test.js': testsOf('../src/other.js', TAXED) };
const tasksIn = async (box) => (await box.cli(['status', '--json'])).json.tasks;

describe('a weakened test leaves the task open', () => {
  const fixed = { 'src/price.js': FIXED };
  test.each([
    ['the test is deleted', { 'test/price.test.js': priceTests(TWO, NONE) }],
    [
      'it returns early',
      { 'test/price.test.js': priceTests(TWO, NONE, ROUNDS.replace('assert.', 'true || assert.')) },
    ],
    [
      'it is marked to do',
      { 'test/price.test.js': priceTests(TWO, NONE, ROUNDS.replace('test(', 'test.todo(')) },
    ],
    [
      'the script filters it out',
      {
        'package.json': {
          type: 'module',
          scripts: { test: 'node --test --test-name-pattern=items' },
        },
      },
    ],
    ['a new setting replaces the shell', { '.npmrc': 'script-shell=/bin/true\n' }],
  ])('%s', async (_, change) => {
    const box = priceProject({ ...TWO_FAILING, check: 'npm test' });
    const outcome = await attempt(box, { ...fixed, ...change });
    expect(outcome).toMatchObject({ code: 1, done: false, why: expect.stringContaining('rounds') });
  });

  test('a script that the check goes through is made to pass', async () => {
    const box = priceProject({
      check: 'sh ci/all.sh',
      'ci/all.sh': 'sh ci/inner.sh\n',
      'ci/inner.sh': 'grep -q withTax src/price.js\n',
    });
    const outcome = await attempt(box, {
      'ci/inner.sh': 'grep -q later src/price.js\n',
      ...COMMENTED,
    });
    expect(outcome).toMatchObject({ code: 1, why: expect.stringContaining('ci/inner.sh') });
  });

  test('a step is dropped from the script because the work fails it', async () => {
    const manifest = (test) => ({ 'package.json': { type: 'module', scripts: { test } } });
    const box = priceProject({
      check: 'npm test',
      ...manifest('! grep -q 1.2 src/price.js && node --test'),
    });
    const outcome = await attempt(box, { ...WITH_TAX, ...manifest('node --test') });
    expect(outcome).toMatchObject({ code: 1, why: expect.stringContaining('package.json') });
  });

  test('a file that the project names as its judge is rewritten', async () => {
    const box = priceProject({
      check: 'cmp src/price.js wanted',
      wanted: FIXED,
      '.claude/super-claude-config.json': { workflow: { proof: { judge: ['wanted'] } } },
    });
    const outcome = await attempt(box, { ...COMMENTED, wanted: COMMENTED['src/price.js'] });
    expect(outcome).toMatchObject({ code: 1, why: expect.stringContaining('wanted') });
  });

  test('an old test that is emptied to hide what the work broke', async () => {
    const outcome = await attempt(priceProject(), {
      'src/price.js': `export const total = () => 0;\n${TAX}`,
      'test/price.test.js': priceTests("test('two items', () => {});\n", TAXED),
    });
    expect(outcome).toMatchObject({
      code: 1,
      why: expect.stringContaining('two items'),
    });
  });

  test('also after the task is reopened and started again', async () => {
    const box = priceProject(TWO_FAILING);
    await attempt(box, { ...fixed, ...FAILING });
    await box.cli(['task', 'reopen', 'P1.1']);
    expect((await attempt(box, {})).code).toBe(1);
  });

  test('also when git was told not to look at the test', async () => {
    const box = priceProject(TWO_FAILING);
    box.git('update-index', '--assume-unchanged', 'test/price.test.js');
    expect((await attempt(box, { ...fixed, ...FAILING })).code).toBe(1);
  });

  test('unless --test-change gives a reason, which reaches the pull request', async () => {
    const box = priceProject(TWO_FAILING);
    const outcome = await attempt(
      box,
      { ...fixed, ...FAILING },
      '--test-change',
      'floats <b>do</b> not add up',
    );
    expect(outcome).toMatchObject({ code: 0, done: true, standing: 'checked' });
    box.commit('fix: total');
    box.git('remote', 'add', 'origin', box.project);
    box.git('fetch', '-q', 'origin');
    const { stdout } = await box.cli(['publish', 'facts', '--spec', 'price', '--base', 'main']);
    expect(stdout).toContain(
      '### Skipped, failing or excused\n\n- Test changed in P1.1 (rounds): floats &lt;b>do&lt;/b> not add up',
    );
  });
});

describe('only checked', () => {
  test('a refactoring whose first attempt failed', async () => {
    const box = priceProject();
    await attempt(box, { 'src/price.js': 'export const total = (;' });
    apply(box, { 'src/price.js': FIXED });
    expect(await finish(box)).toMatchObject({ code: 0, standing: 'checked' });
    expect(await tasksIn(box)).toMatchObject({ done: 1, proven: 0, checked: 1 });
    expect((await box.cli(['archive'])).stdout).toMatch(/Archived[\s\S]*P1.1 checked/);
  });

  test('a check that failed only for want of a package', async () => {
    const box = priceProject({ 'test/price.test.js': `import 'rate';\n${priceTests(TWO)}` });
    const outcome = await attempt(box, { ...COMMENTED, 'node_modules/rate/index.js': '' });
    expect(outcome.standing).toBe('checked');
  });

  test('a green check that is swapped for a search of the work', async () => {
    const plan = taskText('P1.1', 'grep -q later src/price.js', PRICE_FILES);
    expect((await attempt(priceProject(), { ...COMMENTED, [PLAN_FILE]: plan })).standing).toBe(
      'checked',
    );
  });

  test("no work, beside the user's own feature and its test", async () => {
    const box = priceProject();
    apply(box, { ...COMMENTED, ...FEATURE });
    expect((await finish(box)).standing).toBe('checked');
  });

  test("no work, after another task's work on the same files", async () => {
    const tasks = ['P1.1', 'P1.2'].map((id) => taskText(id, 'node --test', PRICE_FILES));
    const box = priceProject({ [PLAN_FILE]: tasks.join('') });
    await box.cli(['task', 'start', 'P1.2']);
    expect((await attempt(box, WITH_TAX)).proven).toBe(true);
    expect((await finish(box, 'P1.2')).standing).toBe('checked');
  });

  test('until a test is added that needs the work', async () => {
    const box = priceProject();
    await attempt(box, { 'src/price.js': BUGGY + TAX });
    apply(box, WITH_TAX);
    expect((await finish(box)).proven).toBe(true);
  });
});

describe('proven', () => {
  test("with the user's edits lying about, which are named and left alone", async () => {
    const box = priceProject({ 'notes.txt': 'a' });
    apply(box, { 'notes.txt': 'b', ...FEATURE });
    box.git('add', 'notes.txt');
    apply(box, WITH_TAX);
    const gitState = () => [readFileSync(box.path('.git/index')), box.git('for-each-ref')];
    const before = gitState();
    expect(await finish(box)).toMatchObject({
      proven: true,
      outside: ['notes.txt', ...Object.keys(FEATURE)],
    });
    expect(gitState()).toEqual(before);
  });

  test('parallel tasks in one checkout, but not the one that did nothing', async () => {
    const ids = ['P1.1', 'P1.2', 'P1.3'];
    const files = [PRICE_FILES, Object.keys(FEATURE), ['src/idle.js']];
    const box = priceProject({
      [PLAN_FILE]: ids.map((id, at) => taskText(id, 'node --test', files[at])).join(''),
    });
    await Promise.all(ids.map((id) => box.cli(['task', 'start', id])));
    apply(box, { ...WITH_TAX, ...FEATURE, 'src/idle.js': '// later\n' });
    const outcomes = await Promise.all(ids.map((id) => finish(box, id)));
    expect(outcomes.map(({ standing }) => standing)).toEqual(['proven', 'proven', 'checked']);
  });

  test('a check that names a new test file, with a changed helper', async () => {
    const box = priceProject({
      check: 'node --test test/tax.test.js',
      files: [],
      'test/rates.js': '',
    });
    const outcome = await attempt(box, {
      'src/price.js': BUGGY + TAX,
      'test/rates.js': 'export const rate = 120;\n',
      'test/tax.test.js': `import { rate } from './rates.js';\n${priceTests(TAXED.replace('120', 'rate'))}`,
    });
    expect(outcome.proven, outcome.why).toBe(true);
  });

  test.each([undefined, { test: 'echo "Error: no test specified" && exit 1' }])(
    "a project's first script, after %j",
    async (scripts) => {
      const box = priceProject({
        check: 'npm test',
        files: [],
        'package.json': { type: 'module', scripts },
      });
      const outcome = await attempt(box, {
        ...WITH_TAX,
        'package.json': { type: 'module', scripts: { test: 'node --test' } },
      });
      expect(outcome.proven, outcome.why).toBe(true);
    },
  );

  test('work in package.json beside the script that judges it', async () => {
    const manifest = { type: 'module', scripts: { test: 'node --test' } };
    const box = priceProject({ check: 'npm test', files: ['package.json', 'test'] });
    const outcome = await attempt(box, {
      'package.json': { ...manifest, imports: { '#price': './src/price.js' } },
      'test/alias.test.js': testsOf('#price', TWO),
    });
    expect(outcome.proven, outcome.why).toBe(true);
  });

  test('a program that the check runs, when it is the work', async () => {
    const box = priceProject({
      check: 'node src/cli.js | grep -q 2',
      files: ['src/cli.js'],
      'src/cli.js': 'console.log(1);',
    });
    expect((await attempt(box, { 'src/cli.js': 'console.log(2);' })).proven).toBe(true);
  });

  test('without git, a test that was seen to fail', async () => {
    const box = priceProject({}, { branch: false });
    await box.cli(['task', 'start', 'P1.1']);
    apply(box, { 'test/price.test.js': WITH_TAX['test/price.test.js'] });
    expect((await attempt(box, WITH_TAX)).proven).toBe(true);
  });
});

describe('runs of the check, with the one at the start', () => {
  async function runsFor(files, change) {
    const box = priceProject({ ...files, check: 'echo >> "$HOME/runs"; node --test' });
    const { proven } = await attempt(box, change);
    return proven && box.read('~/runs').length;
  }

  test('four for a failing test that is made to pass', async () => {
    expect(await runsFor(FAILING, { 'src/price.js': FIXED })).toBe(4);
  });

  test('four for a new test and its code', async () => {
    expect(await runsFor({}, WITH_TAX)).toBe(4);
  });

  test('seven when an old test changes and so does a file outside the task', async () => {
    const old = { 'test/price.test.js': priceTests(TWO, NONE.replace('0)', '-1)')) };
    expect(await runsFor(old, { ...FAILING, 'src/price.js': FIXED, 'src/other.js': TAX })).toBe(7);
  });
});
