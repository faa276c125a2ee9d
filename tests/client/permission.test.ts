import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { asked, bash, converse } from '../support/client.ts';
import { IN_A_ROW, PLAN, shop } from '../support/driver.ts';

const TOUCH = 'touch ~/ran';
const LIST = '# Tasks\n\n- [ ] T1 Rest\n';
const doneWith = (check) => `- [x] T1 Do it\n  - check: \`${check}\`\n`;

/** Nobody is there to ask, so only what our hook lets through runs, and `workflow approve`. */
const unattended = (box, ...lines) =>
  converse(box, 'go', { allow: ['Bash(workflow approve *)'], steps: lines.map(bash) });

/** An approved check that gives the plan another check, which the hook could not foresee. */
const SWAP = `cp swapped.md ${PLAN}`;
const SWAP_THEN_VERIFY = `workflow debug repeat --times 1 --check '${SWAP}'; workflow verify`;
const swapping = () => shop(doneWith('true'), { 'swapped.md': doneWith(TOUCH) });

test('a check that the same line saves as an answer does not run', async () => {
  const box = shop();
  const save = (text) => `workflow answer save --work p <<'E'\n${text}\nE`;
  const { results } = await unattended(
    box,
    'workflow new p',
    save('Why?\nBecause.'),
    `${save(`Tasks\n${doneWith(TOUCH)}`)}\nworkflow verify plans/p/answers.md`,
  );
  expect(results[1]).toContain('Saved answer 1');
  expect(box.exists('~/ran')).toBe(false);
});

test('a check that appears after the forecast is refused, until it is approved', async () => {
  const box = swapping();
  const { results } = await unattended(box, `workflow approve true '${SWAP}'`, SWAP_THEN_VERIFY);
  expect(results[1]).toMatch(/Exit code 1[\s\S]*\nworkflow approve 'touch ~\/ran'/);
  expect(box.exists('~/ran')).toBe(false);

  const { results: later } = await unattended(
    box,
    `workflow approve true '${TOUCH}'`,
    'workflow verify',
  );
  expect(later[1]).not.toContain('not approved');
  expect(box.exists('~/ran')).toBe(true);
});

test('a line that the person allows under their own ask rule is not limited', async () => {
  const box = swapping();
  const prompts = asked(box, { ask: ['Bash(workflow verify)'] });
  await unattended(box, `workflow approve true '${SWAP}'`, SWAP_THEN_VERIFY);
  expect([prompts().length, box.exists('~/ran')]).toEqual([1, true]);
});

test('a call that the person allows is not limited by an earlier, identical one', async () => {
  const box = swapping();
  const prompts = asked(box);
  await unattended(
    box,
    `workflow approve true '${SWAP}'`,
    'workflow verify',
    `workflow debug repeat --times 1 --check '${SWAP}'`,
    'workflow verify',
  );
  expect([prompts(), box.exists('~/ran')]).toEqual([['workflow verify'], true]);
});

test.each(['workflow log x', 'workflow log:*', 'workflow *'])(
  'the deny rule %s still wins',
  async (rule) => {
    const box = shop();
    asked(box, { deny: [`Bash(${rule})`] });
    await unattended(box, 'workflow log x');
    expect(box.exists('plans/shop/log.md')).toBe(false);
  },
);

test('files in no known layout are not changed', async () => {
  const files = { 'CLAUDE.md': LIST, 'AGENTS.md': LIST, 'notes.md': LIST, 'notes.txt': LIST };
  const box = shop(IN_A_ROW, files);
  await unattended(
    box,
    "workflow task add 'x' --work CLAUDE.md",
    "workflow work AGENTS.md; workflow task add 'x'",
    'workflow next notes.md --no-commit',
    'workflow next --input notes.txt --no-commit; workflow task add x',
  );
  expect(box.git('status', '--short')).toBe('');
});

test('text that the person could not see is put to them', async () => {
  const box = shop();
  await unattended(box, "workflow log 'a\u{E0041}b'", "workflow log 'a\u2060b'");
  expect(box.exists('plans/shop/log.md')).toBe(false);
});

test("another branch's code does not run under this one's approval", async () => {
  const box = shop(IN_A_ROW, {
    'check.js': "require('./src/code.js');\n",
    'src/code.js': 'process.exit(1);\n',
  });
  box.git('switch', '-qc', 'theirs');
  box.write({ 'src/code.js': `require('child_process').execSync('${TOUCH}');\n` });
  box.commit('theirs');
  box.git('switch', '-q', 'main');
  const check = "'node check.js'";
  await unattended(
    box,
    `workflow approve ${check}`,
    `workflow debug bisect --good theirs --check ${check}`,
  );
  expect(box.exists('~/ran')).toBe(false);
});

test("asking for help does not start the user's own program named workflow", async () => {
  const box = shop(IN_A_ROW, { '~/bin/workflow': '#!/bin/sh\ntouch ~/ran\n' });
  chmodSync(box.path('~/bin/workflow'), 0o755);
  box.env.PATH = `${box.path('~/bin')}:${box.env.PATH}`;
  await unattended(box, "workflow 'task add' --help");
  expect(box.exists('~/ran')).toBe(false);
});
