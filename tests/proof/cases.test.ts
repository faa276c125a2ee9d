import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { apply, finish, PLAN_FILE, taskText } from '../support/proof.ts';
import { sandbox } from '../support/sandbox.ts';

const hasPytest = spawnSync('/usr/bin/python3', ['-m', 'pytest', '--version']).status === 0;

/** Each has its `standing`. `finding` is a kind that must be found, or null for none at all. */
const cases = readFileSync(new URL('cases.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
  .filter(({ check }) => hasPytest || !check.includes('pytest'));

const isRefused = ({ standing }) => standing === 'weakened' || standing === 'failing';

/** npm takes longer to start than these tests take to run, so it is used only where it matters. */
function quick(sample) {
  const needsNpm = 'package.json' in sample.after;
  return needsNpm ? sample.check : sample.check.replace('npm test', 'node --test');
}

async function asTask(sample, { starts, commits, git = true }) {
  const plan = (check) => ({ [PLAN_FILE]: taskText('P1.1', check, sample.files) });
  const box = sandbox({ ...sample.before, ...plan(quick(sample)) }, git ? {} : { branch: false });
  if (starts) await box.cli(['task', 'start', 'P1.1']);
  apply(box, { ...sample.after, ...(sample.laterCheck && plan(sample.laterCheck)) });
  if (commits) box.commit('feat: the work');
  return finish(box);
}

function expectFindings({ finding, at }, findings) {
  if (finding === null) expect(findings).toEqual([]);
  if (!finding) return;
  const [file, line] = at?.split(/[:-]/) ?? [];
  const place = at && { file, line: Number(line) };
  expect(findings).toContainEqual(expect.objectContaining({ kind: finding, ...place }));
}

describe.each([
  ['as a task that was started', { starts: true }, cases],
  [
    'as a task that was not, and is committed',
    { commits: true },
    cases.filter((c) => !('finding' in c)),
  ],
])('%s', (_, way, samples) => {
  test.each(samples)('$name: $standing', async (sample) => {
    const outcome = await asTask(sample, way);
    const expected = isRefused(sample)
      ? { code: 1, done: false, standing: null }
      : { code: 0, done: true, standing: sample.standing };
    expect(outcome, outcome.why).toMatchObject(expected);
    expectFindings(sample, outcome.findings);
  });
});

// Without a task there is no earlier check to replace.
test.each(cases.filter(({ laterCheck }) => !laterCheck))(
  'through prove, $name: $standing',
  async (sample) => {
    const box = sandbox(sample.before);
    apply(box, sample.after);
    const flags = sample.check === 'npm test' ? [] : ['--check', sample.check];
    const { code, json } = await box.cli(['prove', ...flags, '--json']);
    expect([code, json.standing], json.why).toEqual([isRefused(sample) ? 1 : 0, sample.standing]);
    expectFindings(sample, json.findings);
  },
);

test.each(cases.filter((sample) => sample.standing !== 'proven' && !sample.finding))(
  'without git, $name: not proven',
  async (sample) => {
    expect((await asTask(sample, { starts: true, git: false })).proven).toBe(false);
  },
);
