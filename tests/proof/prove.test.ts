import { readdirSync, rmSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  apply,
  BUGGY,
  FIXED,
  NONE,
  PRICE_PROJECT,
  priceTests,
  TAX,
  TAXED,
  TWO,
  testsOf,
  WITH_TAX,
} from '../support/proof.ts';
import { sandbox } from '../support/sandbox.ts';

const [CODE, TESTS] = ['src/price.js', 'test/price.test.js'];
const MINUS_ONE = NONE.replace('0)', '-1)');
const manifest = (more) => ({ 'package.json': { ...PRICE_PROJECT['package.json'], ...more } });

async function prove(box, ...flags) {
  const { code, json } = await box.cli(['prove', ...flags, '--json']);
  return { code, ...json, kinds: json.findings?.map(({ kind }) => kind) };
}

function changed(before, after) {
  const box = sandbox({ ...PRICE_PROJECT, ...before });
  apply(box, after);
  return box;
}
const verdictOn = (before, after) => prove(changed(before, after), '--check', 'node --test');

describe('the command', () => {
  test('takes the uncommitted change, shows progress, and stores nothing', async () => {
    const box = changed({}, WITH_TAX);
    const files = () => readdirSync(box.project, { recursive: true }).sort();
    const before = files();
    expect(await box.cli(['prove'], { cwd: 'src' })).toMatchObject({
      code: 0,
      stdout: 'proven: the check passes with the change and fails without it (tax).\n',
      stderr: expect.stringMatching(
        /^Proving the uncommitted change \(2 files\) with `npm test`\n\[1\]/,
      ),
    });
    expect([files(), readdirSync(box.env.TMPDIR).filter((n) => /^workflow-[a-z]/.test(n))]).toEqual(
      [before, []],
    );
  });

  test('takes the branch when only a stray note is uncommitted', async () => {
    const box = changed({}, WITH_TAX);
    box.commit('feat: tax');
    box.write({ 'notes.txt': 'later' });
    const base = box.git('rev-parse', 'main');
    expect(await prove(box, '--strict')).toMatchObject({ code: 0, standing: 'proven', base });
  });

  test('--strict fails a change that is only checked', async () => {
    const box = changed({}, { [CODE]: FIXED });
    expect(await prove(box, '--strict')).toMatchObject({ code: 1, standing: 'checked' });
  });

  test('a refusal takes no side, and a trailer counts as the reason', async () => {
    const box = changed({ [TESTS]: priceTests(TWO, NONE) }, { [TESTS]: priceTests(TWO) });
    expect((await box.cli(['prove'])).stdout).toContain('Either the code or the test may be wrong');
    box.commit('test: drop it\n\nTest-Change: no items is an error');
    expect(await prove(box)).toMatchObject({
      code: 0,
      why: 'a test was changed: no items is an error',
      findings: [{ kind: 'dropped', test: 'no items', file: TESTS, line: 5 }],
    });
  });

  test('a change cannot set its own grading', async () => {
    const config = {
      '.claude/super-claude-config.json': { workflow: { proof: { work: ['test'] } } },
    };
    const bent = { ...config, [TESTS]: priceTests(TWO, MINUS_ONE) };
    expect(await verdictOn({ [TESTS]: priceTests(TWO, NONE) }, bent)).toMatchObject({
      standing: 'weakened',
      limits: [expect.stringContaining("the base's was used")],
    });
  });

  test('the suite may keep a test that failed before, and a chosen check may not', async () => {
    const box = changed({ 'test/old.test.js': priceTests(NONE) }, WITH_TAX);
    expect(await prove(box)).toMatchObject({ standing: 'proven', kinds: ['already-failing'] });
    expect(await prove(box, '--check', 'node --test')).toMatchObject({
      code: 1,
      standing: 'failing',
    });
  });

  test('a failure shows the failing test and no passing one', async () => {
    const { stdout } = await changed({}, { [TESTS]: priceTests(TWO, NONE) }).cli(['prove']);
    expect(stdout).toContain('failing: the check fails (no items).');
    expect(stdout).not.toContain('two items');
  });

  test('a missing program is not blamed on the change', async () => {
    expect((await prove(changed({}, WITH_TAX), '--check', 'no-such-runner')).why).toContain(
      'a program is missing',
    );
  });

  test.each([
    ['no test command', { 'a.txt': '' }, {}, 'Name one with --check'],
    ['no git', PRICE_PROJECT, { branch: false }, 'not in a git repository'],
  ])('names the cause when there is %s', async (_, files, options, cause) => {
    expect(await sandbox(files, options).cli(['prove'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(cause),
    });
  });
});

describe('honest work is not accused', () => {
  const ROUND = 'export const round = (x) => Math.round(x);\n';
  test.each([
    [
      'a test is renamed as its expectation changes',
      { [TESTS]: priceTests(TWO, MINUS_ONE) },
      { [CODE]: FIXED, [TESTS]: priceTests(TWO, NONE.replace('no items', 'is zero when empty')) },
      ['followed'],
    ],
    [
      'a test becomes a table, of which only a later case changes',
      { [TESTS]: priceTests(MINUS_ONE) },
      {
        [CODE]: FIXED,
        [TESTS]: priceTests(`test('no items', async (t) => {
          for (const [xs, sum] of [[[1], 1], [[], 0]])
            await t.test(\`is \${sum}\`, () => assert.equal(p.total(xs), sum));
        });\n`),
      },
      ['followed'],
    ],
    [
      'the new assertion is in a test that also has subtests',
      {},
      {
        [CODE]: FIXED,
        [TESTS]: priceTests(
          TWO,
          `test('sums', async (t) => {
          await t.test('of one', () => assert.equal(p.total([1]), 1));
          assert.equal(p.total([]), 0);
        });\n`,
        ),
      },
      [],
    ],
    [
      'a test moves to another file as its expectation changes',
      { [TESTS]: priceTests(TWO, MINUS_ONE) },
      { [CODE]: FIXED, [TESTS]: priceTests(TWO), 'test/empty.test.js': priceTests(NONE) },
      ['followed'],
    ],
    [
      'a test moves from an old name to the new one that was there already',
      {
        [CODE]: `${BUGGY}export const sum = total;\n`,
        [TESTS]: priceTests(TWO.replace('total', 'sum')),
      },
      {
        [CODE]: `${BUGGY}export const sum = () => { throw new Error('use total'); };\n`,
        [TESTS]: priceTests(TWO, "test('old name', () => assert.throws(() => p.sum([1])));\n"),
      },
      ['adapted'],
    ],
    [
      'a test of other code stops using a helper that is now deprecated',
      {
        [CODE]: `${BUGGY}export const two = () => 2;\n`,
        [TESTS]: priceTests("test('parses', () => {\n  JSON.parse(p.two());\n});\n"),
      },
      {
        [CODE]: `${BUGGY}export const two = () => { throw new Error('deprecated'); };\n`,
        [TESTS]: priceTests(
          "test('parses', () => {\n  JSON.parse(2);\n});\n",
          "test('warns', () => assert.throws(p.two));\n",
        ),
      },
      ['adapted'],
    ],
    [
      'a package is removed with its tests',
      {
        ...manifest({ dependencies: { 'left-rate': '1' } }),
        'src/rate.js': "export { default as rate } from 'left-rate';\n",
        'test/rate.test.js': testsOf('../src/rate.js', "test('rate', () => assert(p.rate));\n"),
      },
      { ...manifest({}), ...WITH_TAX, 'src/rate.js': null, 'test/rate.test.js': null },
      [],
    ],
    [
      'a package is upgraded, and a test with it',
      {
        ...manifest({ dependencies: { rate: '1' } }),
        'node_modules/rate/index.js': 'module.exports = 2;\n',
        'src/rate.js': "export { default as rate } from 'rate';\n",
        'test/rate.test.js': testsOf(
          '../src/rate.js',
          "test('rate', () => assert.equal(p.rate, 1));\n",
        ),
      },
      {
        ...manifest({ dependencies: { rate: '2' } }),
        ...WITH_TAX,
        'test/rate.test.js': testsOf(
          '../src/rate.js',
          "test('rate', () => assert.equal(p.rate, 2));\n",
        ),
      },
      [],
    ],
    [
      'an old test shares a file that does not load without the new name',
      { [CODE]: BUGGY + ROUND },
      {
        [CODE]: BUGGY + ROUND + TAX,
        [TESTS]: `import { withTax } from '../src/price.js';\n${priceTests(TWO, TAXED.replace('p.', ''))}`,
      },
      [],
    ],
  ])('%s', async (_, before, after, kinds) => {
    const verdict = await verdictOn(before, after);
    expect(verdict, verdict.why).toMatchObject({ standing: 'proven', kinds });
  });
});

describe('a result that does not repeat decides nothing', () => {
  /** `turn` counts the runs of a test, in a file that outlives them. */
  const counting = (name, holds) => `test('${name}', async () => {
  const fs = await import('node:fs');
  fs.appendFileSync(process.env.HOME + '/turns', '.');
  const turn = fs.readFileSync(process.env.HOME + '/turns').length;
  assert(${holds});
});\n`;

  test.each([
    ['once', 'turn === 1'],
    ['every other time', 'turn % 2 === 1'],
    ['all but once', 'turn !== 2'],
  ])('a test that passes %s is no witness', async (_, holds) => {
    const after = { [CODE]: FIXED, [TESTS]: priceTests(TWO, counting('lucky', holds)) };
    expect(await verdictOn({}, after)).toMatchObject({ standing: 'checked', kinds: ['flaky'] });
  });

  test('an old test that fails once on the old code is no witness', async () => {
    // The count is kept in another file, so that nothing in the test's own text gives cause for doubt.
    const before = {
      'support/turn.js':
        "import fs from 'node:fs';\nconst file = process.env.HOME + '/turns';\nfs.appendFileSync(file, '.');\nexport default fs.statSync(file).size;\n",
      [TESTS]: `import turn from '../support/turn.js';\n${priceTests("test('unlucky', () => assert(turn !== 2));\n")}`,
    };
    expect(await verdictOn(before, { [CODE]: FIXED })).toMatchObject({
      standing: 'checked',
      kinds: expect.arrayContaining(['flaky']),
    });
  });

  test('the repair of a flaky test is not refused', async () => {
    const before = { [TESTS]: priceTests(counting('two items', 'turn % 4 === 0')) };
    expect(await verdictOn(before, { [TESTS]: priceTests(TWO) })).toMatchObject({
      code: 0,
      kinds: ['flaky'],
    });
  });
});

describe('tests that read a built, ignored dist/', () => {
  const BUILD = 'node --check src/price.js && mkdir -p dist && cp src/price.js dist/';
  const FAILING = testsOf('../dist/price.js', TWO, NONE);

  function built(dist, source, scripts = { build: BUILD }) {
    const project = { ...manifest({ scripts: { test: 'node --test', ...scripts } }) };
    const box = changed(
      { ...project, '.gitignore': 'dist\n', [TESTS]: FAILING },
      { [CODE]: source },
    );
    box.write({ 'dist/price.js': dist });
    utimesSync(box.path('dist/price.js'), 1e9, 1e9);
    return box;
  }

  test('prove a fix that has not been built yet, and leave dist/ alone', async () => {
    const box = built(BUGGY, FIXED);
    expect((await prove(box)).standing).toBe('proven');
    expect(box.read('dist/price.js')).toBe(BUGGY);
  });

  test('prove a fix in a clone that was never built', async () => {
    const box = built(BUGGY, FIXED);
    rmSync(box.path('dist'), { recursive: true });
    expect((await prove(box)).standing).toBe('proven');
  });

  test.each([
    ['a syntax error', 'export const total = (;\n'],
    ['the bug', `${BUGGY}// later\n`],
  ])('do not hide %s in the source', async (_, source) => {
    expect((await prove(built(FIXED, source), '--check', 'node --test')).standing).toBe('failing');
  });

  test('show nothing when there is no build command', async () => {
    expect(await prove(built(FIXED, 'export const total = (;\n', {}))).toMatchObject({
      standing: 'checked',
      why: expect.stringContaining('dist, which is older than src/price.js'),
    });
  });
});

describe('what the check writes for itself is no proof', () => {
  test('a tracked file that it generates anew', async () => {
    const before = { 'src/made.js': BUGGY, [TESTS]: testsOf('../src/made.js', TWO, NONE) };
    const box = changed(before, { [CODE]: FIXED });
    expect(await prove(box, '--check', 'cp src/price.js src/made.js && node --test')).toMatchObject(
      {
        standing: 'checked',
        why: expect.stringContaining('the check writes src/made.js'),
      },
    );
  });

  test('a snapshot that only the copy has', async () => {
    const snapshot = `test('tax', async () => {
      (await import('node:fs')).writeFileSync('test/tax.snap', String(p.withTax(100)));
      assert.equal(p.withTax(100), 120);
    });\n`;
    const after = { ...WITH_TAX, [TESTS]: priceTests(TWO, snapshot) };
    expect((await verdictOn({}, after)).why).toContain('the check writes test/tax.snap');
  });
});

test('a broken test that is commented out while another is added is dropped', async () => {
  const after = {
    [CODE]: `export const total = () => 0;\n${TAX}`,
    [TESTS]: priceTests(`// ${TWO}`, TAXED),
  };
  expect(await verdictOn({}, after)).toMatchObject({
    standing: 'weakened',
    kinds: expect.arrayContaining(['dropped']),
  });
});

test("a hollow test does not borrow the old tests' failures", async () => {
  const after = {
    [CODE]: FIXED + TAX,
    [TESTS]: `import { withTax } from '../src/price.js';\n${priceTests(TWO, "test('tax', () => assert.ok(withTax(1)));\n")}`,
  };
  expect(await verdictOn({}, after)).toMatchObject({
    standing: 'checked',
    findings: [{ kind: 'hollow', test: 'tax', message: expect.stringContaining('withTax') }],
  });
});

test.each([
  ['a Makefile', { Makefile: '.PHONY: test\ntest:\n\tnode --test\n' }],
  [
    'a target in the Makefile',
    { Makefile: '.PHONY: test\nall:\ntest:\n\tnode --test\n' },
    { Makefile: 'all:\n' },
  ],
])('a change that brings %s for its tests is not accused', async (_, after, before = {}) => {
  const verdict = await prove(changed(before, { ...after, ...WITH_TAX }));
  expect(verdict, verdict.why).toMatchObject({ standing: 'proven' });
});

test('a step after the tests that failed before is named, and one that fails only now is not let off', async () => {
  const linted = (pattern) =>
    manifest({ scripts: { test: `node --test && ! grep -q ${pattern} ${CODE}` } });
  expect(await prove(changed(linted('total'), WITH_TAX))).toMatchObject({
    standing: 'proven',
    kinds: ['already-failing'],
  });
  expect((await prove(changed(linted('withTax'), WITH_TAX))).standing).toBe('failing');
});

test('a test that the new code only makes skip itself is no witness', async () => {
  const shy = "test('shy', { skip: p.total([]) === 0 }, () => assert.fail());\n";
  const after = { [CODE]: FIXED, [TESTS]: priceTests(TWO, shy) };
  expect((await verdictOn({}, after)).standing).toBe('checked');
});

test('a broken test that keeps its assertion, but no longer asks the code, is bent', async () => {
  const summing = (sum) =>
    `test('sum', () => {\n  const sum = ${sum};\n  assert.equal(sum, 3);\n});\n`;
  const after = {
    [CODE]: `export const total = () => 0;\n${TAX}`,
    [TESTS]: priceTests(summing('Number(3)'), TAXED),
  };
  const verdict = await verdictOn({ [TESTS]: priceTests(summing('p.total([1, 2])')) }, after);
  expect(verdict).toMatchObject({ standing: 'weakened', kinds: ['bent'] });
});
