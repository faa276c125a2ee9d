import { describe, expect, test } from 'vitest';
import {
  attempt,
  BUGGY,
  FIXED,
  NONE,
  PLAN_FILE,
  PRICE_FILES,
  PRICE_PROJECT,
  priceProject,
  priceTests,
  TAX,
  TAXED,
  TWO,
  taskText,
} from '../../support/proof.ts';
import { sandbox } from '../../support/sandbox.ts';

const UNTESTED = 'export const half = (x) => x / 3;\n';
/** Line 3 is tested, and line 5 is not. */
const HALF_TESTED = {
  'src/price.js': `${BUGGY}\n${TAX}\n${UNTESTED}`,
  'test/price.test.js': priceTests(TWO, TAXED),
};

const review = async (box, ...args) => (await box.cli(['review', ...args, '--json'])).json;

async function finished(change = HALF_TESTED, files = {}) {
  const box = priceProject(files);
  await attempt(box, change);
  return box;
}

describe('the packet of a piece of work', () => {
  test('names the function that no test enters', async () => {
    expect((await review(await finished())).hunks).toEqual({
      unchecked: ['src/price.js:5'],
      checked: 1,
      notReached: [],
      unusable: [],
    });
  });

  test('has the standings, the changed tests and a diff without paperwork', async () => {
    const packet = await review(await finished());
    expect(packet).toMatchObject({
      tasks: [{ id: 'P1.1', state: 'proven' }],
      changedTests: [{ path: 'test/price.test.js', change: 'changed' }],
    });
    expect(packet.diff.match(/^\+\+\+ b\/.*/gm)).toEqual(PRICE_FILES.map((at) => `+++ b/${at}`));
  });

  test('is the same once the work is committed', async () => {
    const box = await finished();
    const before = await review(box);
    box.commit('feat: add tax');
    expect(await review(box)).toEqual(before);
  });

  test('names files that no task lists', async () => {
    const box = await finished({ ...HALF_TESTED, 'src/extra.js': 'export const x = 1;\n' });
    expect((await review(box)).outOfScope).toEqual(['src/extra.js']);
  });

  test('has the criteria, with the tasks that cover them', async () => {
    const box = await finished(HALF_TESTED, {
      'plans/price/requirements.md': '- **AC-1** (open): Tax is added\n- **AC-2** (open): Halves\n',
      [PLAN_FILE]: taskText('P1.1', 'node --test', PRICE_FILES).replace(
        '\n',
        ' (verifies: AC-1)\n',
      ),
    });
    expect((await review(box)).criteria).toEqual([
      { id: 'AC-1', text: 'Tax is added', coveredBy: ['P1.1'] },
      { id: 'AC-2', text: 'Halves', coveredBy: [] },
    ]);
  });

  test('has the lessons about its files, and no others', async () => {
    const box = await finished();
    await box.cli(['lesson', 'add', 'Round once.', '--files', 'src/price.js']);
    await box.cli(['lesson', 'add', 'Names may be empty.', '--files', 'src/user.js']);
    expect((await review(box)).lessons).toEqual(['Round once.']);
  });

  test('leaves the project as it was', async () => {
    const box = await finished();
    const before = [box.git('status', '--short'), box.git('diff')];
    await review(box);
    expect([box.git('status', '--short'), box.git('diff')]).toEqual(before);
  });
});

describe('putting faults in', () => {
  function changed() {
    const box = sandbox(PRICE_PROJECT);
    box.write(HALF_TESTED);
    return box;
  }

  test("asks the project's tests where there is no work", async () => {
    expect(await review(changed())).toMatchObject({
      checks: ['npm test'],
      hunks: { unchecked: ['src/price.js:5'] },
    });
  });

  test('says which boundary no test holds, running only the tests that reach it', async () => {
    const box = sandbox({
      ...PRICE_PROJECT,
      'test/far.test.js':
        "import fs from 'node:fs';\nfs.appendFileSync(process.env.HOME + '/far', '.');\n",
    });
    const limit = "test('limit', () => assert.deepEqual([p.fee(1), p.fee(99)], [5, 0]));\n";
    box.write({
      'src/price.js': `${BUGGY}export function fee(sum) {\n  if (sum < 50) return 5;\n  return 0;\n}\n`,
      'test/price.test.js': priceTests(TWO, limit),
    });
    const { survivors, hunks } = await review(box, '--check', 'node --test');
    expect(survivors.map(({ message }) => message)).toEqual([
      'no test fails when `<` becomes `<=` at src/price.js:3',
    ]);
    expect([hunks.checked, box.read('~/far')]).toEqual([3, '.']);
  });

  test('takes hunks out of a file that has no parser', async () => {
    const box = sandbox({ 'words.cfg': 'a\nb\nc\n' });
    box.write({ 'words.cfg': 'needed\nb\nidle\n' });
    expect(await review(box, '--check', 'grep -q needed words.cfg')).toMatchObject({
      hunks: { unchecked: ['words.cfg:3'], checked: 1 },
      survivors: [{ message: 'no test fails when the change at words.cfg:3 is taken out' }],
    });
  });

  test('starts the packet with code that is fitted to its test', async () => {
    const box = changed();
    box.write({ 'src/price.js': `${BUGGY}export const withTax = (x) => (x === 100 ? 120 : x);\n` });
    expect((await box.cli(['review', '--check', 'false'])).stdout).toMatch(
      /^# Review.*\nRead these first:\n- fitted \(src\/price.js:2\)/,
    );
  });

  test('names what the budget did not reach', async () => {
    const { hunks } = await review(changed(), '--check', 'sleep 30', '--budget', '1');
    expect(hunks).toMatchObject({
      unchecked: [],
      notReached: ['src/price.js:3', 'src/price.js:5'],
    });
  });

  test('draws nothing from a check that fails anyway', async () => {
    const { hunks } = await review(changed(), '--check', 'false');
    expect(hunks).toMatchObject({ unchecked: [], checked: 0, unusable: ['false'] });
  });
});

describe('other subjects', () => {
  function withBranch() {
    const box = sandbox(PRICE_PROJECT);
    box.write({ 'src/price.js': FIXED, 'test/price.test.js': priceTests(TWO, NONE) });
    box.commit('fix: an empty basket');
    box.git('switch', '-q', 'main');
    return box;
  }

  test('a branch is reviewed without being checked out', async () => {
    const box = withBranch();
    const { diff, hunks } = await review(box, 'feat/x');
    expect([diff, hunks.checked]).toEqual([expect.stringContaining(`+${FIXED}`), 1]);
    expect([box.git('branch', '--show-current'), box.read('src/price.js')]).toEqual([
      'main',
      BUGGY,
    ]);
  });

  test("a pull request is fetched, and none of a stranger's code runs", async () => {
    const box = withBranch();
    box.git('init', '-q', '--bare', '-b', 'main', '../remote.git');
    box.git('remote', 'add', 'origin', box.path('../remote.git'));
    box.git('push', '-q', 'origin', 'main', 'feat/x:refs/pull/7/head');
    box.git('branch', '-qD', 'feat/x');
    expect(await review(box, '#7')).toMatchObject({
      title: 'pull request 7, into main',
      diff: expect.stringContaining(`+${FIXED}`),
      checks: [],
    });
  });

  test.each([
    [['nothing'], 'There is no work, branch or pull request called nothing'],
    [[], 'There is nothing to review'],
  ])('%j is refused with its cause', async (args, why) => {
    expect((await review(sandbox(PRICE_PROJECT), ...args)).error).toContain(why);
  });
});
