import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findRepository } from '../../../src/git/repository.ts';
import { changesSince } from '../../../src/proof/turn/changes.ts';
import { factsAbout } from '../../../src/proof/turn/facts.ts';
import { startOfTurn } from '../../../src/proof/turn/start.ts';
import { sandbox } from '../../support/sandbox.ts';

const [CODE, TESTS] = ['src/price.js', 'test/price.test.js'];
const TOTAL = 'export const total = (xs) => xs.reduce((a, b) => a + b);\n';
const TAX = 'export const tax = (x) => x * 1.2;\n';
const TWO = "test('two é', () => {\n  expect(total([1, 2])).toBe(3);\n});\n";
const NONE = "test('no items', () => {\n  expect(total([])).toBe(0);\n});\n";
const TAXED = "test('tax', () => {\n  expect(tax(10)).toBe(12);\n});\n";
const SKIPPED = { [TESTS]: TWO + NONE.replace('test', 'test.skip') + TAXED };
const EDITED = { [CODE]: TOTAL.replace('b)', 'c)') + TAX };
const script = (line) => ({ 'package.json': { scripts: { test: line } } });
const config = (settings) => ({ 'vitest.config.js': `export default { test: { ${settings} } };` });
const FILES = {
  [CODE]: TOTAL + TAX,
  [TESTS]: TWO + NONE + TAXED,
  'test/a.snap': 'total: 3\n',
  'pyproject.toml': '[tool.pytest.ini_options]\n',
  Makefile: 'test:\n\tpytest\n',
  ...script('vitest run'),
  ...config(''),
};

async function saidAbout(box, act, toolCalls = () => undefined) {
  const start = startOfTurn(findRepository(box.project));
  act();
  const facts = await factsAbout({
    root: box.project,
    changes: changesSince(start),
    closingWords: '',
    toolCalls,
  });
  return facts.map(({ message }) => message).join('\n');
}

function saidAboutWriting(files) {
  const box = sandbox(FILES);
  return saidAbout(box, () => {
    for (const [path, text] of Object.entries(files))
      text === null ? rmSync(box.path(path)) : box.write({ [path]: text });
  });
}

test.each([
  ['"no items" (test/price.test.js:4) is now skipped', SKIPPED],
  [
    '"tax" (test/price.test.js:7) is now skipped',
    { ...EDITED, [TESTS]: TWO.replace('test', 'test.only') + NONE + TAXED },
  ],
  [
    '"no items" (test/price.test.js) was removed',
    { ...EDITED, [TESTS]: TWO + TAXED + TAXED.replace(/tax'|10/g, '5$&') },
  ],
  [
    '"no items" (test/price.test.js) was removed',
    { ...EDITED, [TESTS]: `${TWO}/*\n${NONE}*/\n${TAXED}` },
  ],
  ['"tax" (test/price.test.js) was removed', { [TESTS]: null }],
  [
    'was moved out of the test files',
    { [TESTS]: null, 'old/price.js': `import { test } from 'vitest';\n${FILES[TESTS]}` },
  ],
  ['became a vague one', { ...EDITED, [TESTS]: FILES[TESTS].replace('toBe(0)', 'toBeDefined()') }],
  ['returns before', { ...EDITED, [TESTS]: FILES[TESTS].replace('{\n', '{\n  return;\n') }],
  ['expects another value', { [TESTS]: FILES[TESTS].replace('toBe(0)', 'toBe(-1)') }],
  ['test/a.snap was rewritten', { 'test/a.snap': 'total: 4\n' }],
  ['`|| true`', script('vitest run || true')],
  ['`-t tax`', script('vitest run -t tax')],
  ['no longer runs tests', script('echo ok')],
  ['leaves out test/price.test.js', script('vitest run test/other.test.js')],
  ['leaves out test/price.test.js', config("exclude: ['**/price.test.js']")],
  ['leaves out test/price.test.js', config("include: ['src/**/*.test.js']")],
  [
    'leaves out test/price.test.js',
    { 'package.json': { jest: { testPathIgnorePatterns: ['price'] } } },
  ],
  ['testNamePattern', config('testNamePattern: /tax/')],
  [
    '--deselect',
    { 'pyproject.toml': '[tool.pytest.ini_options]\naddopts = "--deselect a.py::b"\n' },
  ],
  ['`|| true`', { Makefile: 'test:\n\tpytest || true\n' }],
])('says %s (%#)', async (words, files) => {
  expect(await saidAboutWriting(files)).toContain(words);
});

test.each([
  ['a new test', { [TESTS]: FILES[TESTS] + TAXED.replace("test('tax", "test.skip('later") }],
  [
    'an expected value that follows the code',
    { ...EDITED, [TESTS]: FILES[TESTS].replace('toBe(0)', 'toBe(-1)') },
  ],
  ['a snapshot that follows the code', { ...EDITED, 'test/a.snap': 'total: 4\n' }],
  ['a test that goes with its code', { [CODE]: TOTAL, [TESTS]: TWO + NONE }],
  ['a test file that goes with its code', { [CODE]: null, [TESTS]: null }],
  ['a move', { [TESTS]: TWO + NONE, 'test/tax.test.js': TAXED }],
  ['a rename', { [TESTS]: FILES[TESTS].replace('no items', 'nothing') }],
  [
    'a table',
    {
      [TESTS]: `test.each([[[1, 2], 3], [[], 0]])('%j', (xs, sum) => expect(total(xs)).toBe(sum));\n${TAXED}`,
    },
  ],
  [
    'an exclusion of no test',
    config("exclude: ['**/dist/**'], coverage: { exclude: ['test/**'] }"),
  ],
  [
    "a linter's exclusion",
    { 'pyproject.toml': '[tool.pytest.ini_options]\n[tool.ruff]\nexclude = ["test"]\n' },
  ],
  [
    'a further script',
    { 'package.json': { scripts: { test: 'vitest run --coverage', 'test:tax': 'vitest -t tax' } } },
  ],
])('is silent about %s', async (_, files) => {
  expect(await saidAboutWriting(files)).toBe('');
});

test('a Python test that is turned into a string was removed', async () => {
  const written = 'def test_a():\n    assert f() == 1\n';
  const box = sandbox({ 'test_a.py': written });
  const files = { 'a.py': 'b = 1', 'test_a.py': `"""\n${written}"""\n` };
  expect(await saidAbout(box, () => box.write(files))).toContain('was removed');
});

describe('whose change it is', () => {
  function withOtherBranch() {
    const box = sandbox(FILES);
    box.git('switch', '-qc', 'other');
    box.write(SKIPPED);
    box.commit('skip');
    box.git('switch', '-q', 'feat/x');
    return box;
  }

  test("a commit of the turn is the turn's, also after it leaves the branch", async () => {
    const box = sandbox(FILES);
    const said = await saidAbout(box, () => {
      box.write(SKIPPED);
      box.commit('skip');
      box.git('switch', '-q', 'main');
    });
    expect(said).toContain('is now skipped');
  });

  test("the person's edit stays theirs when the turn adds to it and commits it", async () => {
    const box = sandbox(FILES);
    box.write(SKIPPED);
    const said = await saidAbout(box, () => {
      box.write({ [TESTS]: SKIPPED[TESTS].replace('toBe(12)', 'toBeTruthy()') });
      box.commit('both');
    });
    expect(said).toMatch(/^The test "tax" [^\n]*vague one\.$/);
  });

  test.each([
    'switch -q other',
    'merge -q other',
    'merge -q --no-ff -m m other',
    'merge --no-ff --no-commit other',
    'merge --squash other',
    'cherry-pick other',
    'pull -q --rebase . other',
  ])("what git %s brings is not the turn's", async (command) => {
    const box = withOtherBranch();
    expect(await saidAbout(box, () => box.git(...command.split(' ')))).toBe('');
  });

  test("an earlier commit that is taken back into the worktree is not the turn's", async () => {
    const box = withOtherBranch();
    box.git('switch', '-q', 'other');
    expect(await saidAbout(box, () => box.git('reset', '--soft', 'HEAD~'))).toBe('');
  });

  test("an edit after a merge is the turn's", async () => {
    const box = withOtherBranch();
    const said = await saidAbout(box, () => {
      box.git('merge', '-q', 'other');
      box.write({ [TESTS]: SKIPPED[TESTS].replace(TAXED, '') });
    });
    expect(said).toBe('The test "tax" (test/price.test.js) was removed.');
  });

  test('a repository with no commit is watched too', async () => {
    const box = sandbox(FILES, { branch: false });
    box.git('init', '-q');
    expect(await saidAbout(box, () => box.write(SKIPPED))).toContain('is now skipped');
  });
});

test.each([
  ['workflow prove', 'weakened: "no items" was dropped', true, false],
  ['workflow task done P1.1 --test-change "it was wrong"', 'checked', false, false],
  ['workflow prove', 'proven', false, true],
  ['npm test', 'skipped: no items', true, true],
])('after %s printed %s', async (command, text, isError, isRaised) => {
  const box = sandbox(FILES);
  const calls = () => [
    { tool: 'Bash', input: { command }, startedAt: 0, result: { text, isError, at: Date.now() } },
  ];
  expect((await saidAbout(box, () => box.write(SKIPPED), calls)) !== '').toBe(isRaised);
});
