import { chmodSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { verdictOn } from '../../../src/skills/authoring/hooks/verdict.ts';
import { bash, converse } from '../../support/client.ts';
import { testPackages } from '../../support/sandbox.ts';
import { commandHook, workshop } from './helpers.ts';

const tryHook = async (box, ...args) => (await box.cli(['hook', 'test', ...args, '--json'])).json;
const context = (hookEventName, additionalContext) => ({
  hookSpecificOutput: { hookEventName, additionalContext },
});

// What reaches the model is compared with the real client in tests/client/authoring.test.ts.
test.each([
  ['PostToolUse', 'done', 0, 'the model never sees this'],
  ['PostToolUse', { additionalContext: 'x' }, 0, 'Put it in hookSpecificOutput'],
  ['PostToolUse', context('Stop', 'x'), 0, 'needs "hookEventName": "PostToolUse"'],
  ['SessionEnd', context('SessionEnd', 'x'), 0, 'takes no additionalContext'],
  ['SessionStart', 'x'.repeat(10_001), 0, '2 KB preview'],
  ['SessionStart', '', 2, 'cannot be blocked'],
  ['PreToolUse', 'checking\n{"decision": "block"}', 0, 'not one valid JSON object'],
  [
    'PostToolUse',
    { hookSpecificOutput: { hookEventName: 'PostToolUse', context: 'x' } },
    0,
    'context is ignored',
  ],
  ['PreToolUse', { reason: 'Not on main' }, 0, 'without "decision"'],
  ['PreToolUse', '', 1, 'Only exit code 2 blocks'],
  ['PreToolUse', 'refused', 2, 'No reason is given'],
])('%s answering %j with exit code %d is a problem', (event, output, exitCode, problem) => {
  const stdout = typeof output === 'string' ? output : JSON.stringify(output);
  expect(verdictOn(event, { stdout, stderr: '', exitCode }).problems.join('\n')).toContain(problem);
});

const beforeTool = (fields) => ({ hookSpecificOutput: { hookEventName: 'PreToolUse', ...fields } });
const refusal = { decision: 'block', reason: 'zebra' };

test.each([
  ['a refusal', 'PreToolUse', refusal],
  [
    'an unknown decision',
    'PreToolUse',
    beforeTool({ permissionDecision: 'block', additionalContext: 'zebra' }),
  ],
  [
    'context that is not text',
    'PreToolUse',
    beforeTool({ permissionDecision: 'deny', additionalContext: ['zebra'] }),
  ],
  ['a switch in quotes', 'PreToolUse', { ...refusal, continue: 'true' }],
  ['a null', 'PreToolUse', { ...refusal, systemMessage: null }],
  ['a block beside continue: false', 'Stop', { ...refusal, continue: false }],
])('hook test agrees with the client on whether the model sees %s', async (_, event, answer) => {
  const box = workshop({
    'answer.json': answer,
    '.claude/settings.json': commandHook(event, 'cat answer.json'),
  });
  const { seen } = await converse(box, 'hello', { plugin: null, steps: [bash('echo one')] });
  const [{ model, decision }] = (await tryHook(box, '--event', event)).trials;
  const isSeen = seen.at(-1).includes('zebra');
  expect([model.length > 0, decision === 'block']).toEqual([isSeen, isSeen]);
  expect(isSeen).toBe(answer === refusal);
});

describe('hook test', () => {
  test.each([
    ['PreToolUse', { matcher: 'mcp__github__.*' }, {}, { tool_name: 'mcp__github__example' }],
    [
      'PreToolUse',
      { matcher: 'Bash' },
      { if: 'Bash(git push:*)' },
      { tool_input: { command: 'git push example' } },
    ],
    ['PreToolUse', { matcher: 'Grep' }, {}, { tool_input: { pattern: expect.any(String) } }],
    ['SubagentStop', { matcher: 'critic|editor' }, {}, { agent_type: 'critic' }],
    ['Notification', { matcher: 'idle_prompt' }, {}, { notification_type: 'idle_prompt' }],
  ])('makes up a %s event that %j %j accepts', async (event, group, hook, sample) => {
    const box = workshop({ 'hooks.json': commandHook(event, 'true', group, hook) });
    expect((await tryHook(box, 'hooks.json')).trials).toMatchObject([{ event: sample }]);
  });

  test('says that a hook in the background blocks nothing', async () => {
    const box = workshop({
      'hooks.json': commandHook('PreToolUse', 'echo no >&2; exit 2', {}, { async: true }),
    });
    expect((await tryHook(box, 'hooks.json')).trials).toMatchObject([
      { decision: 'none', problems: [expect.stringContaining('async')] },
    ]);
  });

  test('says in words what becomes of the answer', async () => {
    const run = await workshop().cli(['hook', 'test', 'echo formatted', '--event', 'PostToolUse']);
    expect(run).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('the model never sees this'),
    });
  });

  test("shapes the event, and keeps the event's command as text", async () => {
    const box = workshop({ 'seen.sh': 'cat > seen.json' });
    const input = ['--input', '{"tool_input": {"timeout": 5}}'];
    await tryHook(box, 'seen.sh', '--event', 'PreToolUse', '--command', '$(touch ran)', ...input);
    const tool_input = { command: '$(touch ran)', timeout: 5 };
    expect(JSON.parse(box.read('seen.json'))).toMatchObject({
      tool_name: 'Bash',
      tool_input,
      cwd: box.project,
    });
    expect(box.exists('ran')).toBe(false);
  });

  test("follows a plugin's matchers and conditions", async () => {
    const hooks = commandHook(
      'PreToolUse',
      'echo "$CLAUDE_PLUGIN_ROOT" >&2; exit 2',
      { matcher: 'Bash' },
      { if: 'Bash(rm *)' },
    );
    const box = workshop({ 'p/hooks/hooks.json': hooks });
    expect((await tryHook(box, 'p', '--command', 'cd a && rm b')).trials).toMatchObject([
      { decision: 'block', model: [box.path('p')] },
    ]);
    expect(await tryHook(box, 'p', '--command', 'ls')).toMatchObject({
      trials: [],
      skipped: [expect.stringContaining('not run')],
    });
  });

  test('finds a Stop loop, and only a real one', async () => {
    const refuse = 'echo more >&2; exit 2';
    const box = workshop({
      'loop.sh': refuse,
      'once.sh': `case $(cat) in *'active":true'*) exit 0;; esac; ${refuse}`,
    });
    expect((await tryHook(box, 'loop.sh', '--event', 'Stop')).trials[0].problems).toEqual([
      expect.stringContaining('loop'),
    ]);
    expect((await tryHook(box, 'once.sh', '--event', 'Stop')).trials).toMatchObject([
      { decision: 'block', problems: [] },
    ]);
  });

  test('gives up on a hook that hangs', async () => {
    const { trials } = await tryHook(
      workshop(),
      'exec sleep 600',
      '--event',
      'Stop',
      '--timeout',
      '1',
    );
    expect(trials[0].problems[0]).toContain('timed out');
  });
});

describe('the recipe', () => {
  async function installed(recipe, box = workshop()) {
    await box.cli(['hook', 'new', 'mine', '--recipe', recipe]);
    const run = async (...args) => {
      const { trials } = await tryHook(box, '.claude/hooks/mine.mjs', ...args);
      expect(trials).toMatchObject([{ exitCode: 0, problems: [] }]);
      return trials[0];
    };
    return { box, run };
  }

  test('notify passes the message on as an argument, or rings the bell', async () => {
    const { box, run } = await installed('notify');
    expect(JSON.parse((await run()).stdout)).toEqual({ terminalSequence: '\u0007' });
    for (const name of ['notify-send', 'osascript']) {
      box.write({ [`../bin/${name}`]: '#!/bin/sh\nprintf "%s\\n" "$@" > shown' });
      chmodSync(box.path(`../bin/${name}`), 0o755);
    }
    await run('--input', '{"message": "it\'s $(done)"}');
    expect(box.read('shown')).toContain("\nit's $(done)\n");
  });

  test('log appends each command, out of sight of git', async () => {
    const { box, run } = await installed('log', workshop({}, {}));
    for (const command of ['ls', 'pwd']) await run('--command', command);
    const lines = box.read('.claude/logs/tools.jsonl').trim().split('\n');
    expect(lines.map((line) => JSON.parse(line).subject)).toEqual(['ls', 'pwd']);
    expect(box.git('status', '--porcelain', '-uall')).not.toContain('logs');
  });

  test("format runs the project's Prettier, and reports a file that it cannot read", async () => {
    const { box, run } = await installed(
      'format',
      workshop({ 'a b.js': 'let a=1', 'bad.js': 'let a = )' }),
    );
    mkdirSync(box.path('node_modules'));
    symlinkSync(join(testPackages, 'prettier'), box.path('node_modules/prettier'));
    expect((await run('--file', 'a b.js')).model).toEqual([]);
    expect(box.read('a b.js')).toBe('let a = 1;\n');
    expect((await run('--file', 'bad.js')).model[0]).toContain('SyntaxError');
  });

  test('protect-files refuses secrets, and gives other files no decision', async () => {
    const { run } = await installed('protect-files');
    expect(await run('--file', 'api/.env.local')).toMatchObject({
      decision: 'block',
      model: [expect.stringContaining('secrets')],
    });
    expect(await run('--file', '.env.example')).toMatchObject({ decision: 'none', stdout: '' });
  });

  test('add-context tells the model the branch and commits', async () => {
    const { run } = await installed('add-context', workshop({}, {}));
    expect((await run()).model[0]).toMatch(/Branch: feat\/x[\s\S]*first commit/);
  });
});
