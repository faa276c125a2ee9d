import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runClient } from '../support/client.ts';
import { pluginRoot, sandbox } from '../support/sandbox.ts';

test('the client loads and scaffolds the eval cases, and a model that does nothing fails them all', async () => {
  const box = sandbox();
  const flags =
    '--trust-plugin --scaffold --no-publish --runs 1 --ablation none --json result.json'.split(' ');
  await runClient(box, [
    'plugin',
    'eval',
    pluginRoot,
    ...flags,
    '--output-dir',
    join(box.base, 'out'),
  ]);
  const { cases } = JSON.parse(box.read('result.json'));
  expect(cases).toMatchObject(
    ['amend', 'brainstorm', 'debug', 'implement', 'plan', 'review'].map((name) => ({
      name,
      arms: { with: [{ passed: false, error: null }] },
    })),
  );
});
