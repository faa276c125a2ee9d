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
  WITH_TAX,
} from '../../support/proof.ts';

const EVIDENCE = 'plans/price/evidence/P1.1.json';
const REFACTORED = { 'src/price.js': `${BUGGY}// tidy\n` };
const SKIPPED = { 'test/price.test.js': priceTests(TWO, NONE.replace('test(', 'test.skip(')) };
const FAILING = { 'test/price.test.js': priceTests(TWO, NONE) };
const forge = (box) =>
  box.write({ [EVIDENCE]: box.read(EVIDENCE).replace('"checked"', '"proven"') });

/** Commits, and verifies in a fresh clone that has only what was committed. */
function inCi(box) {
  box.commit('feat: the work');
  box.git('clone', '-q', '--no-local', '.', '../ci');
  return box.cli(['verify', '--base', 'origin/main'], { cwd: '../ci' });
}

async function twoTasksOnOneFile(firstChange) {
  const tasks = ['P1.1', 'P1.2'].map((id) => taskText(id, 'node --test', PRICE_FILES));
  const box = priceProject({ [PLAN_FILE]: tasks.join('') });
  await attempt(box, firstChange);
  apply(box, {
    'src/price.js': FIXED + TAX,
    'test/price.test.js': box.read('test/price.test.js') + NONE,
  });
  await finish(box, 'P1.2');
  return box;
}

test('a record that says proven is worked out again', async () => {
  const box = priceProject();
  await attempt(box, REFACTORED);
  forge(box);
  expect((await box.cli(['verify'])).stdout).toContain(
    'P1.1 was recorded as proven, but is only checked',
  );
  expect((await box.cli(['status', '--json'])).json.tasks).toMatchObject({ proven: 0, checked: 1 });
});

test.each([
  ['keeps its proof', WITH_TAX, 'proven'],
  ["does not borrow the later one's", REFACTORED, 'checked'],
])('a task that a later one builds on %s', async (_, change, standing) => {
  const { json } = await (await twoTasksOnOneFile(change)).cli(['verify', '--json']);
  expect(json.standings.map((each) => each.standing)).toEqual([standing, 'proven']);
});

test('a hand edit of evidence is refused', async () => {
  const box = priceProject();
  const call = { tool_name: 'Write', tool_input: { file_path: box.path(EVIDENCE), content: '{}' } };
  expect(await box.hook('PreToolUse', call)).toMatchObject({
    decision: 'deny',
    reason: expect.stringContaining('evidence of price'),
  });
});

test("the restored context gives each task's standing, and notices a change", async () => {
  const box = priceProject();
  await box.cli(['work', 'price']);
  await attempt(box, WITH_TAX);
  expect((await box.hook('SessionStart')).context).toContain('Proven: P1.1');
  apply(box, REFACTORED);
  expect((await box.hook('SessionStart')).context).toContain('Stale: P1.1');
});

describe('--base, on a fresh clone', () => {
  test('passes honest tasks that share a commit and a file, and writes nothing', async () => {
    const box = await twoTasksOnOneFile(WITH_TAX);
    await box.cli(['verify']);
    expect(await inCi(box)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('P1.1 is proven.\nP1.2 is proven.'),
    });
    expect(box.git('-C', '../ci', 'status', '--porcelain')).toBe('');
  });

  const HALF = 'export const half = (x) => x / 2;\n';
  const taxTests = (names, ...tests) =>
    `import { ${names} } from '../src/tax.js';\n${priceTests(...tests.map((each) => each.replace('p.', '')))}`;
  test.each([
    [
      'adds to the new file',
      TAX + HALF,
      taxTests('withTax, half', TAXED, "test('half', () => assert.equal(half(4), 2));\n"),
    ],
    [
      'changes what the first did',
      TAX.replace('1.2', '2'),
      taxTests('withTax', TAXED.replace('120', '200')),
    ],
  ])('passes two tasks in one commit, of which the second %s', async (_, code, tests) => {
    const files = ['src/tax.js', 'test/tax.test.js'];
    const tasks = ['P1.1', 'P1.2'].map((id) => taskText(id, 'node --test', files));
    const box = priceProject({ [PLAN_FILE]: tasks.join('') });
    await attempt(box, { [files[0]]: TAX, [files[1]]: taxTests('withTax', TAXED) });
    await box.cli(['task', 'start', 'P1.2']);
    apply(box, { [files[0]]: code, [files[1]]: tests });
    await finish(box, 'P1.2');
    expect(await inCi(box)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/P1.1 is proven.[\s\S]*P1.2 is proven./),
    });
  });

  test('grades a hollow test that no task covers, beside a proven task', async () => {
    const box = priceProject();
    await attempt(box, WITH_TAX);
    apply(box, {
      'src/tax.js': HALF,
      'test/tax.test.js': taxTests('half', "test('half', () => assert.ok(half(4)));\n"),
    });
    expect((await inCi(box)).stdout).toMatch(/No task covers src\/tax.js.*\nchecked: /);
  });

  test('finds archived work', async () => {
    const box = priceProject();
    await attempt(box, WITH_TAX);
    await box.cli(['archive']);
    expect(await inCi(box)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('P1.1 is proven.'),
    });
  });

  test('fails a forged proof', async () => {
    const box = priceProject();
    await attempt(box, REFACTORED);
    forge(box);
    expect(await inCi(box)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('recorded as proven'),
    });
  });

  test('fails a hand tick over a skipped test', async () => {
    const box = priceProject(FAILING);
    apply(box, { ...SKIPPED, [PLAN_FILE]: box.read(PLAN_FILE).replace('[ ]', '[x]') });
    expect(await inCi(box)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('weakened: no items'),
    });
  });

  test('fails a test that was skipped after the proof, outside any task', async () => {
    const other = (skip) => ({
      'test/other.test.js': priceTests(TWO.replace("test('two", `test${skip}('other`)),
    });
    const box = priceProject({ ...other(''), 'test/price.test.js': priceTests() });
    await attempt(box, { 'src/price.js': BUGGY + TAX, 'test/price.test.js': priceTests(TAXED) });
    apply(box, { 'src/price.js': `export const total = () => 0;\n${TAX}`, ...other('.skip') });
    expect(await inCi(box)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('Tests were weakened: other items'),
    });
  });

  test('passes a test change that was given a reason', async () => {
    const box = priceProject(FAILING);
    await attempt(box, SKIPPED, '--test-change', 'no items is an error');
    expect(await inCi(box)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('no items is an error'),
    });
  });

  test('names a base that is not there', async () => {
    expect((await priceProject().cli(['verify', '--base', 'nope'])).stderr).toContain(
      'no commit nope',
    );
  });
});
