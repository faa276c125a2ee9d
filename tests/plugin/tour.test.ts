import { expect, test } from 'vitest';
import { pluginRoot, sandbox, start } from '../support/sandbox.ts';

test('the tour shows each part of the plugin at work', async () => {
  const { code, stdout, stderr } = await start('sh', ['scripts/bun.sh', 'scripts/tour.ts'], {
    cwd: pluginRoot,
    env: sandbox().env,
  });
  expect([code, stderr]).toEqual([0, '']);
  for (const fact of [
    'Next task: P1.1',
    '- api-errors:',
    'feat/rate-limit',
    'its check failed',
    'done and proven',
    'TS2345',
    'Committed',
  ]) {
    expect(stdout).toContain(fact);
  }
});
