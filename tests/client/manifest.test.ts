import { expect, test } from 'vitest';
import { bash, converse, runClient } from '../support/client.ts';
import { pluginRoot, sandbox } from '../support/sandbox.ts';

test.each(['.', '.claude-plugin/plugin.json'])('the client finds %s valid', async (path) => {
  const run = await runClient(sandbox(), [
    'plugin',
    'validate',
    '--strict',
    `${pluginRoot}/${path}`,
  ]);
  expect(run.code, run.stdout + run.stderr).toBe(0);
});

test("the Bash tool has the CLI and the hooks' data folder", async () => {
  const run = await converse(sandbox(), 'hello', {
    steps: [bash('workflow --version; ls "$WORKFLOW_DATA"')],
  });
  expect(run.results[0]).toMatch(/^\d+\.\d+\.\d+\n[\s\S]*sessions/);
});
