import { expect, test } from 'vitest';
import { runCheck } from '../../src/proof/run-check.ts';

const passing = "seq -f 'ok %g should be equal' 1000";
const outputOf = async (command) =>
  (await runCheck(command, import.meta.dirname, { env: process.env, timeoutSeconds: 60 })).output;

test.each(['not ok 6 keeps the key', '--- FAIL: TestKey', 'AssertionError: 1 !== 2'])(
  'a failure far from the end of a long output is shown, with the summary: %s',
  async (line) => {
    const output = await outputOf(`${passing}; echo '${line}'; ${passing}; echo '# fail 1'; false`);
    expect(output).toContain(line);
    expect(output).toMatch(/# fail 1$/);
    expect(output.length).toBeLessThan(4100);
  },
);

test('the end alone is shown when it has a failure, or the check passed', async () => {
  const early = `echo 'Error: expected by a test'; ${passing}`;
  expect(await outputOf(`${early}; echo 'FAIL the real one'; false`)).not.toContain('expected by');
  expect(await outputOf(early)).not.toContain('expected by');
});
