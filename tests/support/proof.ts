import { rmSync } from 'node:fs';
import { sandbox } from './sandbox.ts';

export const PLAN_FILE = 'plans/price/tasks.md';

export const taskText = (id, check, files = []) =>
  `- [ ] [${id}] Task ${id}\n` +
  (files.length ? `  - files: ${files.map((file) => `\`${file}\``).join(', ')}\n` : '') +
  (check ? `  - check: \`${check}\`\n` : '');

/** Null deletes a file. */
export function apply(box, files) {
  for (const [name, text] of Object.entries(files)) {
    if (text === null) rmSync(box.path(name));
    else box.write({ [name]: text });
  }
}

export const finish = async (box, id = 'P1.1', ...flags) => {
  const { code, json } = await box.cli(['task', 'done', id, ...flags, '--json']);
  return { code, ...json };
};

export const BUGGY =
  'export const total = (xs) => (xs.length ? xs.reduce((a, b) => a + b) : -1);\n';
export const FIXED = 'export const total = (xs) => xs.reduce((a, b) => a + b, 0);\n';
export const TAX = 'export const withTax = (x) => x * 1.2;\n';

export const TWO = "test('two items', () => assert.equal(p.total([1, 2]), 3));\n";
export const NONE = "test('no items', () => assert.equal(p.total([]), 0));\n";
export const TAXED = "test('tax', () => assert.equal(p.withTax(100), 120));\n";

export const testsOf = (module, ...tests) =>
  `import test from 'node:test';\nimport assert from 'node:assert';\nimport * as p from '${module}';\n${tests.join('')}`;
export const priceTests = (...tests) => testsOf('../src/price.js', ...tests);

export const PRICE_FILES = ['src/price.js', 'test/price.test.js'];
export const PRICE_PROJECT = {
  'package.json': { type: 'module', scripts: { test: 'node --test' } },
  '.gitignore': 'node_modules\n',
  'src/price.js': BUGGY,
  'test/price.test.js': priceTests(TWO),
};
/** An honest task: a new test, and its code. */
export const WITH_TAX = {
  'src/price.js': BUGGY + TAX,
  'test/price.test.js': priceTests(TWO, TAXED),
};

/** A small package with one open task, P1.1. */
export const priceProject = (
  { check = 'node --test', files = PRICE_FILES, ...rest } = {},
  options,
) => sandbox({ ...PRICE_PROJECT, [PLAN_FILE]: taskText('P1.1', check, files), ...rest }, options);

/** Starts P1.1, makes the change and finishes it. */
export async function attempt(box, change, ...flags) {
  await box.cli(['task', 'start', 'P1.1']);
  apply(box, change);
  return finish(box, 'P1.1', ...flags);
}
