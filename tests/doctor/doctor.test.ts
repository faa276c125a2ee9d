import { expect, test } from 'vitest';
import { sandbox } from '../support/sandbox.ts';

test('a sound installation passes', async () => {
  expect(await sandbox().cli(['doctor'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^(ok .*\n){8}$/),
  });
});

test('each finding comes with its fix', async () => {
  const box = sandbox({
    '.claude/super-claude-config.json': { workflow: { hooks: { planGuard: { enabld: true } } } },
    '.claude/settings.json': {
      disableAllHooks: true,
      enabledPlugins: { 'workflow@workflow': false },
    },
    '.claude/skills/skill-rules.json': {
      skills: { absent: { promptTriggers: { keywords: ['x'] } } },
    },
    'openspec/active.json': { change: 'gone' },
    'not-a-folder': '',
  });
  const { code, json } = await box.cli(['doctor', '--json'], {
    env: { WORKFLOW_DATA: box.path('not-a-folder/data') },
  });
  const findings = json.checks
    .flatMap((check) => check.findings)
    .map(({ message, fix }) => `${message} ${fix}`);
  const expected = [
    /cannot be written.*permissions/,
    /Remove disableAllHooks/,
    /plugin enable/,
    /Did you mean enabled/,
    /absent.*not installed/,
    /gone.*--clear/,
    /npm install -g/,
  ];
  expect([code, findings]).toEqual([1, expected.map((pattern) => expect.stringMatching(pattern))]);
});
