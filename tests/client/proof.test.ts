import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bash, converse } from '../support/client.ts';
import { taskText } from '../support/proof.ts';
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
