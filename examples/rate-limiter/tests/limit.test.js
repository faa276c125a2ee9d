import assert from 'node:assert';
import test from 'node:test';
import { createLimiter } from '../src/limit.js';

test('the request after the limit is refused', () => {
  const { allow } = createLimiter(2);
  assert.deepEqual([allow(), allow(), allow()], [true, true, false]);
});
