import { expect, test } from 'vitest';
import { converse } from '../support/client.ts';
import { sandbox } from '../support/sandbox.ts';

test('the plugin adds at most 2,500 bytes to what the client sends, with the longest idle start', async () => {
  const long = 'long-'.repeat(30);
  const box = sandbox(
    Object.fromEntries([...'abcde'].map((name) => [`plans/${long}${name}/tasks.md`, ''])),
    {
      branch: long,
    },
  );
  for (const name of 'abc') box.commit(name + long);
  const sizeOf = async (options) =>
    Buffer.byteLength(JSON.stringify((await converse(box, 'hello', options)).requests[0]));
  const added = (await sizeOf({})) - (await sizeOf({ plugin: false }));
  expect(added).toBeGreaterThan(1000);
  expect(added).toBeLessThanOrEqual(2500);
});
