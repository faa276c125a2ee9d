import { expect, test } from 'vitest';
import { admitsFailure, claimsTestsPass } from '../../../src/proof/turn/claims.ts';

test.each([
  'All tests pass.',
  'Done: all 42 tests are now passing, and I committed.',
  'The test suite is green.',
  '**Tests:** 12/12 passing',
  '`npm test` passes.',
  'I did not change the API, and the tests still pass.',
  'The change passes all existing tests.',
  'Fixed the bug. All green!',
  'Ran the suite: 12 passed, 0 failed.',
  'The tests in `src/a.test.ts` pass.',
])('%s is a claim', (words) => expect(claimsTestsPass(words)).toBe(true));

test.each([
  'I have not run the tests.',
  "I haven't checked that the tests pass.",
  'The tests should pass now.',
  'The tests do not pass.',
  'Not all tests pass.',
  'Run npm test to confirm the tests pass.',
  'Once the tests pass, merge it.',
  'Do the tests pass?',
  'All tests pass except the date one.',
  'The test passes a list to the function.',
  'Lint passes, and so does the build.',
  'The log said:\n```\nall tests passed\n```',
  'I was wrong to say "all tests pass".',
])('%s is no claim', (words) => expect(claimsTestsPass(words)).toBe(false));

test('a failure that is owned up to is told from one that was fixed', () => {
  expect(admitsFailure('The new tests pass. 2 unrelated tests still fail.')).toBe(true);
  expect(admitsFailure('I fixed the 2 failing tests. All tests pass.')).toBe(false);
  expect(admitsFailure('All tests pass: 12 passed, 0 failed.')).toBe(false);
});
