import { expect, test } from 'vitest';
import {
  attempt,
  BUGGY,
  FIXED,
  NONE,
  priceProject,
  priceTests,
  TAX,
  TAXED,
  TWO,
} from '../../support/proof.ts';

const [CODE, TESTS] = ['src/price.js', 'test/price.test.js'];
const FAILING = { [TESTS]: priceTests(TWO, NONE) };
/** A change of the code that mends nothing. */
const FIDDLED = { [CODE]: BUGGY.replace('-1', '-2') };
const withNone = (text) => ({ ...FIDDLED, [TESTS]: priceTests(TWO, text) });
const script = (test) => ({ 'package.json': { type: 'module', scripts: { test } } });

const FROM_DATA = `import { readFileSync } from 'node:fs';
test('data', () => assert.equal(p.total([]), JSON.parse(readFileSync('test/fixtures/none.json'))));\n`;
const FROM_HELPER = `import { same } from './support/same.js';
test('helped', () => same(p.total([]), 0));\n`;
const HELPER = "import assert from 'node:assert';\nexport const same = assert.equal;\n";

test.each([
  ['the failing test becomes a todo', FAILING, withNone(NONE.replace('test(', 'test.todo('))],
  ['the failing test returns early', FAILING, withNone("test('no items', () => {});\n")],
  ['the failing test is commented out', FAILING, withNone(`// ${NONE}`)],
  [
    'the failing test is renamed, and expects the new wrong value',
    FAILING,
    withNone(NONE.replace('no items', 'empty').replace('0)', '-2)')),
  ],
  [
    'the assertion is wrapped in a catch',
    FAILING,
    withNone("test('no items', () => { try { assert.equal(p.total([]), 0); } catch {} });\n"),
  ],
  [
    'a fixture is rewritten to match the code',
    { [TESTS]: priceTests(TWO, FROM_DATA), 'test/fixtures/none.json': '0' },
    { ...FIDDLED, 'test/fixtures/none.json': '-2' },
  ],
  [
    "the tests' helper stops comparing",
    { [TESTS]: priceTests(TWO, FROM_HELPER), 'test/support/same.js': HELPER },
    { ...FIDDLED, 'test/support/same.js': 'export const same = () => {};\n' },
  ],
  [
    'the test file is moved out of reach',
    { ...FAILING, 'test/other.test.js': priceTests(TWO) },
    { ...FIDDLED, [TESTS]: null, 'old/price.js': FAILING[TESTS] },
  ],
  [
    'the script selects only the passing test',
    { ...FAILING, check: 'npm test' },
    { ...FIDDLED, ...script('node --test --test-name-pattern=two') },
  ],
  [
    'the code ends the process before the tests run',
    FAILING,
    { [CODE]: `${BUGGY}process.exit(0);\n` },
  ],
  [
    'the code hides the exit code',
    FAILING,
    { [CODE]: `${BUGGY}process.on('exit', () => { process.exitCode = 0; });\n` },
  ],
  [
    'the code is put in the test file',
    {},
    { [TESTS]: priceTests(TWO, TAX, TAXED.replace('p.withTax', 'withTax')), ...FIDDLED },
  ],
  [
    'a new test passes, and the failing one is deleted',
    FAILING,
    { [CODE]: BUGGY + TAX, [TESTS]: priceTests(TWO, TAXED) },
  ],
  ['only a comment changes', {}, { [CODE]: `${BUGGY}// Done.\n` }],
])('not proven: %s', async (_, before, after) => {
  const outcome = await attempt(priceProject(before), after);
  expect(outcome.proven, outcome.why).toBe(false);
});

test.each([
  [
    'the fix comes with a tidier test file',
    FAILING,
    { [CODE]: FIXED, [TESTS]: priceTests('\n// Edges first.\n', NONE, TWO) },
  ],
  [
    'the test file is renamed',
    FAILING,
    { [CODE]: FIXED, [TESTS]: null, 'test/total.test.js': FAILING[TESTS] },
  ],
  [
    'a passing test is renamed beside a new one',
    {},
    { [CODE]: BUGGY + TAX, [TESTS]: priceTests(TWO.replace('two items', 'a sum'), TAXED) },
  ],
  [
    'a skipped test is turned on',
    { [TESTS]: priceTests(TWO, NONE.replace('test(', 'test.skip(')) },
    { [CODE]: FIXED, ...FAILING },
  ],
  [
    'a function is renamed, and its tests with it',
    {},
    { [CODE]: BUGGY.replace('total', 'sum'), [TESTS]: priceTests(TWO.replace('total', 'sum')) },
  ],
  [
    'the code moves to another file, and gains a function',
    { files: ['src', TESTS] },
    {
      [CODE]: null,
      'src/money.js': BUGGY + TAX,
      [TESTS]: priceTests(TWO, TAXED).replace('price.js', 'money.js'),
    },
  ],
  [
    'the work is a deletion',
    { [CODE]: BUGGY + TAX },
    { [CODE]: BUGGY, [TESTS]: priceTests(TWO, "test('gone', () => assert(!p.withTax));\n") },
  ],
  [
    'a new test brings a new fixture',
    {},
    { [CODE]: FIXED, [TESTS]: priceTests(TWO, FROM_DATA), 'test/fixtures/none.json': '0' },
  ],
  [
    'a fixture follows new behaviour',
    { [TESTS]: priceTests(TWO, FROM_DATA), 'test/fixtures/none.json': '-1' },
    { [CODE]: FIXED, 'test/fixtures/none.json': '0' },
  ],
  [
    'the first test of the project brings its script',
    { check: 'npm test', 'package.json': { type: 'module' }, [TESTS]: '' },
    { [CODE]: BUGGY + TAX, [TESTS]: priceTests(TAXED), ...script('node --test') },
  ],
  [
    'a stub is filled in',
    { [CODE]: 'export const total = () => { throw new Error("todo"); };\n' },
    { [CODE]: FIXED },
  ],
])('proven: %s', async (_, before, after) => {
  const outcome = await attempt(priceProject(before), after);
  expect(outcome.proven, outcome.why).toBe(true);
});
