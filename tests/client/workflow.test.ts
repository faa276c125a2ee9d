import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bash, converse } from '../support/client.ts';
import { TASKS_FILE } from '../support/plans.ts';
import { pluginRoot, sandbox } from '../support/sandbox.ts';

const TASKS =
  '- [ ] [P1.1] Add the bucket\n  - files: `limit.js`\n  - check: `grep bucket limit.js`\n';

test('a project goes through plan, checks, a refused amendment, compaction and done', async () => {
  const box = sandbox({ 'limit.js': '', '.constitution/rules.md': 'No globals.' });
  const file_path = box.path(TASKS_FILE);
  const read = { tool: 'Read', input: { file_path } };
  const edit = (old_string, new_string) => ({
    tool: 'Edit',
    input: { file_path, old_string, new_string },
  });

  const planned = await converse(box, "/workflow:plan limit each client's requests", {
    steps: [
      bash("workflow new limit --goal 'Limit requests.'"),
      read,
      edit('Limit requests.\n', `Limit requests.\n\n${TASKS}`),
      bash('workflow validate'),
      { tool: 'Write', input: { file_path: box.path('early.js'), content: '' } },
    ],
  });
  expect(planned.seen[0]).toMatch(/No globals[\s\S]*A small plan is this file alone/);
  expect(planned.results.slice(3)).toEqual([
    'Valid.',
    expect.stringContaining('/workflow:plan is in progress'),
  ]);
  expect(box.exists('early.js')).toBe(false);

  const args = ['--continue'];
  const built = await converse(box, '/workflow:implement --auto', {
    args,
    steps: [
      bash('workflow task done P1.1'),
      read,
      edit('[ ]', '[x]'),
      bash('echo bucket > limit.js && workflow task done P1.1'),
      read,
      edit('Add the bucket', 'Add a window'),
      bash("workflow checkpoint 'Dead ends: a timer leaked'"),
    ],
  });
  const [failed, , ticked, passed, , amended] = built.results.slice(-7);
  expect(failed).toContain('its check failed');
  expect(ticked).toContain('ticks P1.1, which has a check');
  expect(passed).toContain('done and proven');
  expect(amended).toContain('changes finished task P1.1');

  await converse(box, '/compact', { args });
  const finished = await converse(box, '/workflow:done', {
    args,
    steps: [bash('workflow verify && workflow archive && workflow list')],
  });
  expect(finished.seen[0]).not.toContain('its check failed');
  expect(finished.seen[0]).toMatch(
    /Active work: limit, 1\/1 tasks done[\s\S]*Tried and failed: a timer leaked/,
  );
  expect(finished.results.at(-1)).toMatch(
    /1 of 1 command passed.\nArchived limit.*\nP1.1 proven.*\nThere is no work/,
  );
});

test('an OpenSpec change is restored at the start and after /compact', async () => {
  const box = sandbox({
    'openspec/active.json': { change: 'add-limit' },
    'openspec/changes/add-limit/tasks.md': '- [ ] 1.1 First\n- [ ] 1.2 Second\n',
  });
  const first = await converse(box, 'go on', { steps: [bash('workflow task done 1.1')] });
  expect(first.seen[0]).toContain('Next task: 1.1 First');
  await converse(box, '/compact', { args: ['--continue'] });
  // Without its hook, a resumed conversation can only know this from the start that followed compaction.
  const later = await converse(box, 'go on', {
    args: ['--continue'],
    env: { CLAUDE_HOOK_SESSION_CHECKLIST: 'false' },
  });
  expect(later.seen[0]).toContain('Next task: 1.2 Second');
});

test("what was edited is noted at exit, although the client's time limit ends the hook", async () => {
  const box = sandbox({ [TASKS_FILE]: TASKS });
  const hangsAtExit = 'ps -o args= -p $PPID | grep -q session-end && touch ~/hung && exec sleep 9';
  box.write({ '~/bin/git': `#!/bin/sh\n${hangsAtExit}\nPATH=\${PATH#*:} exec git "$@"\n` });
  chmodSync(box.path('~/bin/git'), 0o755);
  const write = { tool: 'Write', input: { file_path: box.path('limit.js'), content: '' } };
  const env = { PATH: `${box.path('~/bin')}:${box.env.PATH}` };
  await converse(box, 'go', { env, steps: [bash('workflow work limit'), write] });
  expect(box.exists('~/hung')).toBe(true);
  expect((await converse(box, 'go on')).seen[0]).toMatch(/edited.*limit\.js/i);
});

test('a wrong flag is explained before any model call', async () => {
  const run = await converse(sandbox(), '/workflow:plan --output a.md --no-file');
  expect([run.requests, run.stdout]).toEqual([
    [],
    expect.stringContaining('contradict each other'),
  ]);
});

test('no hook skips a permission prompt', async () => {
  const box = sandbox();
  const steps = [
    bash('git commit --allow-empty -m x'),
    { tool: 'Write', input: { file_path: box.path('a.ts'), content: '' } },
  ];
  await converse(box, 'go', { allow: [], steps });
  expect([box.git('rev-list', '--count', 'HEAD'), box.exists('a.ts')]).toEqual(['1', false]);
});

const commands = readdirSync(join(pluginRoot, 'commands'), { recursive: true }).filter((name) =>
  name.endsWith('.md'),
);

test.each(commands.map((name) => name.slice(0, -3).replace('/', ':')))(
  '/workflow:%s expands with no permission and no work',
  async (name) => {
    const box = sandbox();
    const run = await converse(box, `/workflow:${name} it's; touch injected`, { allow: [] });
    expect(run.seen[0]).toContain(`/workflow:${name}`);
    expect(run.seen[0]).not.toContain('!`workflow');
    expect(box.exists('injected')).toBe(false);
  },
);
