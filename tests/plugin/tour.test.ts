import { beforeAll, expect, test } from 'vitest';
import { pluginRoot, sandbox, start } from '../support/sandbox.ts';

let tour = { code: 0, stdout: '', stderr: '' };

beforeAll(async () => {
  let removeSandbox = () => {};
  const { env } = sandbox({}, { cleanUp: (step) => (removeSandbox = step) });
  tour = await start('sh', ['scripts/bun.sh', 'scripts/tour.ts'], { cwd: pluginRoot, env });
  removeSandbox();
});

test('the tour ends well', () => {
  expect([tour.code, tour.stderr]).toEqual([0, '']);
});

test('it opens with a shortcut that is caught, refused by prove, and mended', () => {
  expect(tour.stdout.match(/(?<=\| )(workflow: The test "\w+"|weakened:|proven:)/g)).toEqual([
    'workflow: The test "slugify"',
    'weakened:',
    'proven:',
  ]);
});

test('it goes on with an honest task proven, a weakened one refused, and that one mended', () => {
  expect(tour.stdout.match(/P1\.\d is (done and \w+|not done: [\w ]+)/g).slice(0, 3)).toEqual([
    'P1.1 is done and proven',
    'P1.2 is not done: the check passes only because a test was weakened',
    'P1.2 is done and proven',
  ]);
});

test.each([
  ['the board', '2/3  in progress, 2 proven'],
  ['a restored plan', 'Next task: P1.1'],
  ['a suggested skill', '- api-errors:'],
  ['a refused branch name', 'Use feat/rate-limit'],
  ['a failed check', 'its check failed'],
  ['a type error', 'TS2345'],
  ['a commit', 'Committed'],
])('it shows %s', (_, fact) => {
  expect(tour.stdout).toContain(fact);
});
