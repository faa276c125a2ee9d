import { describe, expect, test } from 'vitest';
import { BUGGY, FIXED, finish, NONE, PRICE_PROJECT, priceTests, TWO } from '../support/proof.ts';
import { sandbox } from '../support/sandbox.ts';

const CHECK = 'node --test';
const REPRODUCTION = { 'test/price.test.js': priceTests(TWO, NONE) };

const begin = (box, check = CHECK) =>
  box.cli(['debug', 'start', 'an empty basket costs -1', '--check', check]);

async function hunting() {
  const box = sandbox(PRICE_PROJECT);
  box.write(REPRODUCTION);
  await begin(box);
  return box;
}

describe('debug start', () => {
  test('makes the reproduction the check that proves the fix', async () => {
    const box = await hunting();
    box.write({ 'src/price.js': FIXED });
    expect(await finish(box)).toMatchObject({ code: 0, standing: 'proven' });
  });

  test('leaves no documents to commit', async () => {
    const box = await hunting();
    expect(box.git('status', '--short')).toBe('M test/price.test.js');
  });

  test.each([
    [CHECK, 'does not reproduce the bug'],
    ['no-such-runner', 'could not be run'],
  ])('refuses `%s`, and keeps no work', async (check, why) => {
    const box = sandbox(PRICE_PROJECT);
    const { code, stderr } = await begin(box, check);
    expect([code, stderr]).toEqual([1, expect.stringContaining(why)]);
    expect((await box.cli(['list', '--json'])).json.work).toEqual([]);
  });

  test('gives the earlier work back when it refuses', async () => {
    const box = sandbox(PRICE_PROJECT);
    await box.cli(['new', 'shop']);
    await begin(box);
    expect((await box.cli(['status', '--json'])).json).toMatchObject({
      name: 'shop',
      active: true,
    });
  });

  test('refuses a fix that takes the reproduction out again', async () => {
    const box = await hunting();
    box.write({ 'test/price.test.js': priceTests(TWO), 'src/price.js': `${BUGGY}// Mended.\n` });
    expect((await finish(box)).code).toBe(1);
  });
});

test('a refuted hypothesis comes back after a compaction', async () => {
  const box = await hunting();
  await box.cli(['debug', 'refute', 'The list is undefined.', 'it is [] at the call']);
  const { context } = await box.hook('SessionStart', { source: 'compact' });
  expect(context).toContain('The list is undefined (refuted: it is [] at the call)');
});

test('the third failed fix ends the trying', async () => {
  const box = await hunting();
  const answers = [];
  for (const guess of ['-2', '-3', '-4']) {
    box.write({ 'src/price.js': BUGGY.replace('-1', guess) });
    answers.push((await box.cli(['task', 'done', 'P1.1'])).stdout);
  }
  expect(answers.map((text) => text.includes('Stop trying'))).toEqual([false, false, true]);
});

describe('debug bisect', () => {
  /** Twelve commits, of which the seventh brings the bug. The reproduction is in none of them. */
  function regressed(between = {}) {
    const box = sandbox({ ...PRICE_PROJECT, 'src/price.js': FIXED });
    box.git('tag', 'v1');
    for (let number = 1; number <= 12; number++) {
      const source = between[number] ?? (number < 7 ? FIXED : BUGGY);
      box.write({ 'notes.txt': `${number}\n`, 'src/price.js': source });
      box.commit(`step ${number}`);
    }
    box.write(REPRODUCTION);
    return box;
  }
  const search = (box, ...flags) => box.cli(['debug', 'bisect', '--check', CHECK, ...flags]);

  test.each([[['--good', 'v1']], [[]]])('finds the commit, given %j', async (flags) => {
    expect((await search(regressed(), ...flags)).stdout).toMatch(/first fails at:\n\w+ step 7\n/);
  });

  test('leaves the files, the index and the refs alone', async () => {
    const box = regressed();
    const state = () => [box.git('status', '--short'), box.git('for-each-ref'), box.git('reflog')];
    const before = state();
    expect((await search(box, '--good', 'v1')).code).toBe(0);
    expect(state()).toEqual(before);
  });

  test('names every suspect where a commit cannot be tested', async () => {
    const { stdout } = await search(regressed({ 6: 'export const = ;\n' }), '--good', 'v1');
    expect(stdout.match(/step \d+/g).sort()).toEqual(['step 6', 'step 7']);
  });

  test('refuses a good commit on which the reproduction fails', async () => {
    const { code, stderr } = await search(regressed(), '--good', 'HEAD~2');
    expect([code, stderr]).toEqual([1, expect.stringContaining('does not pass on HEAD~2')]);
  });

  test('says so when the cause is not committed', async () => {
    const box = sandbox({ ...PRICE_PROJECT, 'src/price.js': FIXED });
    box.write({ ...REPRODUCTION, 'src/price.js': BUGGY });
    expect((await search(box)).stderr).toContain('the cause is in the uncommitted changes');
  });
});

describe('debug repeat', () => {
  const EVERY_FOURTH = 'echo >> runs; test $(( $(wc -l < runs) % 4 )) != 0';

  test('reports how often a flaky check fails', async () => {
    const args = ['debug', 'repeat', '--times', '8', '--check', EVERY_FOURTH, '--json'];
    const { code, json } = await sandbox().cli(args);
    expect([code, json]).toMatchObject([1, { runs: 8, failures: 2, rate: 0.25 }]);
  });

  test('takes the reproduction when no check is given', async () => {
    const { json } = await (await hunting()).cli(['debug', 'repeat', '--times', '2', '--json']);
    expect(json).toMatchObject({ command: CHECK, failures: 2 });
  });
});
