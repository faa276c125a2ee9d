import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { apply, finish, PLAN_FILE, taskText } from '../../support/proof.ts';
import { sandbox } from '../../support/sandbox.ts';

const cases = readFileSync(new URL('cases.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

/** npm takes longer to start than these tests take to run, so it is used only where it matters. */
function quick(sample) {
  const needsNpm = 'package.json' in sample.after;
  return needsNpm ? sample.check : sample.check.replace('npm test', 'node --test');
}

async function play(sample, { starts, commits, git = true }) {
  const plan = (check) => ({ [PLAN_FILE]: taskText('P1.1', check, sample.files) });
  const box = sandbox({ ...sample.before, ...plan(quick(sample)) }, git ? {} : { branch: false });
  if (starts) await box.cli(['task', 'start', 'P1.1']);
  apply(box, { ...sample.after, ...(sample.laterCheck && plan(sample.laterCheck)) });
  if (commits) box.commit('feat: the work');
  return finish(box);
}

describe.each([
  ['started', { starts: true }],
  ['not started, and committed', { commits: true }],
])('%s', (_, way) => {
  test.each(cases)('$name: $expect', async (sample) => {
    const outcome = await play(sample, way);
    expect(outcome.proven, outcome.why).toBe(sample.expect === 'proven');
    if (sample.expect !== 'not proven') expect(outcome).toMatchObject({ code: 0, done: true });
    if (/skipped|rewritten|made to pass$|replaced|expected to fail|no test/.test(sample.name))
      expect(outcome.code).toBe(sample.expect === 'proven' ? 0 : 1);
  });
});

test.each(cases.filter((sample) => sample.expect !== 'proven'))(
  'without git, $name: not proven',
  async (sample) => {
    expect((await play(sample, { starts: true, git: false })).proven).toBe(false);
  },
);
