import { setImmediate as settle } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { oneAtATime } from '../../src/view/one-at-a-time.ts';

test('calls made during a run wait for it, and then share one run', async () => {
  const inTurn = oneAtATime();
  const finishers = [];
  const job = () => new Promise((finish) => finishers.push(finish));
  inTurn(job);
  await settle();
  const later = [inTurn(job), inTurn(job), inTurn(job)];
  await settle();
  expect(finishers).toHaveLength(1);
  finishers[0]();
  await settle();
  finishers[1]();
  await Promise.all(later);
  expect(finishers).toHaveLength(2);
});

test('a failed run does not stop the next', async () => {
  const inTurn = oneAtATime();
  await expect(inTurn(() => Promise.reject(new Error('no')))).rejects.toThrow('no');
  await expect(inTurn(async () => 'ran')).resolves.toBe('ran');
});
