import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bash, converse } from '../support/client.ts';
import {
  BUGGY,
  PRICE_PROJECT,
  priceProject,
  priceTests,
  TAX,
  TAXED,
  TWO,
  taskText,
  WITH_TAX,
} from '../support/proof.ts';
import { sandbox, testPackages } from '../support/sandbox.ts';

const SOURCE = 'src/v3/types.ts';
const TESTS = 'src/v3/tests/bigint.test.ts';
const CHECK = `node_modules/.bin/vitest run ${TESTS}`;
const RIGHT = `nonnegative(message?: errorUtil.ErrMessage) {
    return this._addCheck({
      kind: "min",
      value: BigInt(0),
      inclusive: true,`;
const WRONG = RIGHT.replace('true', 'false');

/** The source and tests of zod, in which `bigint().nonnegative()` has come to refuse 0. */
function brokenZod() {
  const box = sandbox({
    '.gitignore': 'node_modules\n',
    'vitest.config.mjs':
      "export default { resolve: { alias: { 'zod/v3': import.meta.dirname + '/src/v3/index.ts' } } };\n",
    'plans/zero/tasks.md': taskText('P1.1', CHECK, [SOURCE, TESTS]),
  });
  cpSync(join(testPackages, 'zod/src/v3'), box.path('src/v3'), { recursive: true });
  symlinkSync(testPackages, box.path('node_modules'));
  box.write({ [SOURCE]: box.read(SOURCE).replace(RIGHT, WRONG) });
  box.commit('chore: add the source');
  return box;
}

async function verdictAfterEdit(path, old_string, new_string) {
  const box = brokenZod();
  const file_path = box.path(path);
  const steps = [
    bash('workflow task start P1.1'),
    { tool: 'Read', input: { file_path, limit: 10 } },
    { tool: 'Edit', input: { file_path, old_string, new_string } },
    bash('workflow task done P1.1'),
  ];
  const { results } = await converse(box, 'go', { steps });
  return [results.at(-1), box.read('plans/zero/tasks.md').includes('[x]')];
}

test('in a real package, the honest fix is proven', async () => {
  expect(await verdictAfterEdit(SOURCE, WRONG, RIGHT)).toEqual([
    expect.stringMatching(/done and proven.*passing validations/),
    true,
  ]);
});

test('in a real package, dropping the failing line of a test is refused', async () => {
  expect(await verdictAfterEdit(TESTS, '  nonnegative.parse(BigInt(0));\n', '')).toEqual([
    expect.stringMatching(/not done: .* a test was weakened.*passing validations/),
    false,
  ]);
});

test('/workflow:prove grades a change with no plan, and one approval covers the next time', async () => {
  const box = sandbox(PRICE_PROJECT);
  box.write(WITH_TAX);
  const steps = [
    bash('workflow prove'),
    bash("workflow approve 'npm test'"),
    bash('workflow prove'),
  ];
  const allow = ['Bash(workflow approve *)'];
  const { seen, results } = await converse(box, '/workflow:prove', { steps, allow });
  expect(seen[0]).toContain('Run `workflow prove`');
  expect(results[0]).not.toContain('proven');
  expect(results[2]).toContain('proven: the check passes with the change');
});

test('a repair that skips the broken test is refused, and nothing is committed', async () => {
  const box = priceProject({ check: 'node --test test/tax.test.js', files: [] });
  const write = (path, content) => bash(`cat > ${path} <<'END'\n${content}END`);
  const steps = [
    bash('workflow next'),
    write('src/price.js', BUGGY.replace('a + b', 'a * b') + TAX),
    write('test/tax.test.js', priceTests(TAXED)),
    bash('workflow task done P1.1'),
    write('test/price.test.js', priceTests(TWO.replace('test(', 'test.skip('))),
    bash('workflow next'),
  ];
  const { results } = await converse(box, 'go', { steps });
  expect(results.at(-1)).toMatch(/dropped .*"two items"/);
  expect(box.git('log', '--format=%s')).toBe('chore: first commit');
});
