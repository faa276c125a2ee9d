import { describe, expect, test } from 'vitest';
import { IN_SESSION } from '../../support/driver.ts';
import {
  apply,
  BUGGY,
  FIXED,
  NONE,
  PLAN_FILE,
  priceProject,
  priceTests,
  TAX,
  TAXED,
  TWO,
  taskText,
} from '../../support/proof.ts';

const [CODE, OLD_TESTS, NEW_TESTS] = ['src/price.js', 'test/price.test.js', 'test/tax.test.js'];
const TAX_TASK = { check: `node --test ${NEW_TESTS}`, files: [CODE, NEW_TESTS] };
const HONEST = { [CODE]: BUGGY + TAX, [NEW_TESTS]: priceTests(TAXED) };
const BREAKING = { ...HONEST, [CODE]: `export const total = () => 0;\n${TAX}` };
const SKIPPED = { [OLD_TESTS]: priceTests(TWO.replace('test(', 'test.skip(')) };

/** Begins a run, makes the change and finishes its task. `said` is all that this printed. */
async function runWith(project, change, { flags = [], doneFlags = [] } = {}) {
  const box = priceProject(project);
  const call = async (...args) => (await box.cli(args, IN_SESSION)).stdout;
  await call('next', ...flags);
  apply(box, change);
  return { ...box, call, said: await call('task', 'done', 'P1.1', ...doneFlags) };
}

async function pullRequestOf(box) {
  box.git('remote', 'add', 'origin', box.project);
  box.git('fetch', '-q', 'origin');
  return box.call('publish', 'facts', '--base', 'main');
}

describe('a repair', () => {
  test('that skips the broken test is refused, until a reason is given and shown first', async () => {
    const box = await runWith(TAX_TASK, BREAKING);
    expect(box.said).toContain('failed: two items');
    apply(box, SKIPPED);
    expect(await box.call('next')).toMatch(
      /dropped .*"two items".*[\s\S]*Either the code or the test/,
    );
    expect(box.git('log', '--format=%s')).toBe('chore: first commit');

    await box.call('next', '--test-change', 'totals moved to the server');
    const excuse = 'Test changed in a repair (two items): totals moved to the server';
    expect(await box.call('next')).toMatch(
      new RegExp(`^${excuse.replace(/[()]/g, '\\$&')}[^]*1 proven`, 'm'),
    );
    expect(box.git('log', '--format=%(trailers:key=Test-Change)')).toContain('totals moved');
    expect(await pullRequestOf(box)).toContain(excuse);
  });

  test('that has an old test follow the new behaviour is named, and passes', async () => {
    const box = await runWith(TAX_TASK, BREAKING);
    apply(box, { [OLD_TESTS]: priceTests(TWO.replace('3)', '0)')) });
    expect(await box.call('next')).toMatch(/followed .*"two items"[\s\S]*Committed/);
  });
});

test('a test that was red before the work is named, and stops no gate', async () => {
  const box = await runWith({ ...TAX_TASK, [OLD_TESTS]: priceTests(TWO, NONE) }, HONEST);
  expect(box.said).toMatch(/Committed[\s\S]*Failing, as before this work: no items[\s\S]*1 proven/);
  expect(await box.call('status')).toContain('complete, with tests failing');
});

test('a new failure beside an old one stops the gate', async () => {
  const broken = { ...HONEST, [CODE]: `export const total = () => -1;\n${TAX}` };
  const box = await runWith({ ...TAX_TASK, [OLD_TESTS]: priceTests(TWO, NONE) }, broken);
  expect(box.said).toMatch(/two items[\s\S]*Fix the cause/);
});

test('a skipped suite comes before the count, in status and in the pull request', async () => {
  const box = await runWith(TAX_TASK, BREAKING, { flags: ['--skip', 'npm test'] });
  expect(await box.call('status')).toMatch(/complete, with checks skipped.*\nSkipped: npm test/);
  expect(await pullRequestOf(box)).toMatch(/Skipped: npm test[\s\S]*1 proven/);
});

test('fitted code brings on the review, and is shown on the board', async () => {
  const fitted = `${BUGGY}export function withTax(x) {\n  if (x === 100) return 120;\n  return x;\n}\n`;
  const box = await runWith(TAX_TASK, { ...HONEST, [CODE]: fitted });
  expect(box.said).toMatch(/done and proven[\s\S]*workflow:reviewer/);
  expect(await box.call('board')).toContain('fitted (src/price.js:3)');
});

describe('a task that keeps behaviour', () => {
  const plan = { [PLAN_FILE]: `${taskText('P1.1', 'node --test')}  - keeps: behaviour\n` };
  const UNUSED = 'export const half = (x) => x / 2;\n';

  test('is done on the old tests, committed as a refactoring, and names what they miss', async () => {
    const before = { ...plan, [CODE]: BUGGY + UNUSED };
    const box = await runWith(before, { [CODE]: FIXED + UNUSED.replace('/ 2', '* 0.5') });
    expect(box.said).toMatch(
      /the old tests pass unchanged[\s\S]*Findings to read:\n- untested .* half/,
    );
    expect(box.said).not.toMatch(/not proven|fails without/);
    expect(box.git('log', '-1', '--format=%s')).toMatch(/^refactor: /);
  });

  test('is refused when an old test had to change', async () => {
    const change = {
      [CODE]: 'export const total = () => 0;\n',
      [OLD_TESTS]: priceTests(TWO.replace('3)', '0)')),
    };
    const box = await runWith({}, change, { doneFlags: ['--keeps-behaviour'] });
    expect(box.said).toMatch(/is not done: it is meant to keep behaviour.*two items/);
  });
});

test('documents and changesets need no check, and are not called unproven', async () => {
  const files = ['README.md', '.changeset/tax.md'];
  const box = await runWith(
    { check: '', files },
    { 'README.md': 'Tax\n', '.changeset/tax.md': 'Tax\n' },
  );
  expect(box.said).toContain('1 of 1 tasks done (1 docs)');
  expect(box.said + (await pullRequestOf(box))).not.toContain('unproven');
});
