import { chmodSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sandbox } from '../../support/sandbox.ts';

const send = (box, command, { tool_name = 'Bash', ...options } = {}) =>
  box.hook('PreToolUse', { tool_name, tool_input: { command } }, options);
const decisions = (box, commands, options) =>
  Promise.all(
    commands.map(async (command) => (await send(box, command, options)).decision ?? 'pass'),
  );
const onMain = () => sandbox({}, { branch: 'main' });

describe('the hook', () => {
  test('gives the cause and the corrected command', async () => {
    expect((await send(onMain(), 'git commit -m "fix: null check"')).reason).toBe(
      "`git commit -m 'fix: null check'` commits to main, which is protected. Make a branch first: git switch -c fix/null-check",
    );
  });

  test.each([
    ['git checkout -b feature/Auth_Flow main', 'git checkout -b feat/auth-flow main'],
    ['git worktree add ../Spike', 'git worktree add -b feat/spike ../Spike'],
    ['git push origin HEAD:main', 'git push -u origin feat/x'],
  ])('corrects `%s` to `%s`', async (command, corrected) => {
    expect((await send(sandbox(), command)).reason).toContain(corrected);
  });

  test('says nothing about a command that passes', async () => {
    const answer = await send(sandbox(), 'git commit -m x');
    expect(answer).toMatchObject({ started: true, raw: undefined });
  });

  test.each([
    ['ls', false],
    ['npm test 2>&1 | tail', false],
    ['make > /dev/null 2>/dev/null', false],
    ['npm test > /tmp/test.log', false],
    ['echo x >> notes', false],
    ['docker run --rm image', false],
    ['node -e "[1].map((n) => n >= 1)"', false],
    ['npm run perform now', false],
    ['rm a', true],
    ['ls\nmv a b', true],
    ['echo "a \\"b\\"" 2>&1 >c', true],
    ['ls > /tmp/project/a', true],
  ])('for %j, Bun is started: %s', async (command, expected) => {
    const box = sandbox({}, { branch: false, isCompiled: false });
    const tool_input = { command, description: 'rm a > b' };
    await box.hook('PreToolUse', { tool_name: 'Bash', tool_input });
    expect(box.exists('../data/compiled/shell.wanted')).toBe(expected);
  });

  test("covers PowerShell and the plugin's own CLI", async () => {
    const commands = ['git commit -m x', 'workflow commit create -m x', 'workflow publish create'];
    for (const tool_name of ['Bash', 'PowerShell']) {
      expect(await decisions(onMain(), commands, { tool_name })).toEqual(['deny', 'deny', 'deny']);
    }
  });

  test("honours the bypass in the client's environment, for protected branches only", async () => {
    const box = onMain();
    const commands = ['git commit', 'git push origin $X', 'git branch Bad'];
    expect(await decisions(box, commands, { env: { SKIP_COMMIT_GUARD: 'true' } })).toEqual([
      'pass',
      'pass',
      'deny',
    ]);
    expect(await decisions(box, commands, { env: { SKIP_COMMIT_GUARD: 'false' } })).toEqual([
      'deny',
      'ask',
      'deny',
    ]);
  });

  test('follows the configuration', async () => {
    const box = sandbox({}, { branch: 'release/1.0' });
    box.configure({
      gitCommitGuard: { protectedBranches: ['release/*'], bypassEnvVar: 'SURE' },
      branchNameValidator: { pattern: '^[A-Z]+-\\d+$' },
    });
    expect(
      await decisions(box, [
        'git commit',
        'SURE=true git commit',
        'git push origin main',
        'git push origin "release/$V"',
        'git branch EC-1',
        'git branch feat/a',
      ]),
    ).toEqual(['deny', 'ask', 'pass', 'ask', 'pass', 'deny']);
  });

  test.each([
    ['gitCommitGuard', ['pass', 'deny']],
    ['branchNameValidator', ['deny', 'pass']],
  ])('switching %s off leaves the other guard on', async (guard, expected) => {
    const box = onMain();
    box.configure({ [guard]: { enabled: false } });
    expect(await decisions(box, ['git commit', 'git branch Bad'])).toEqual(expected);
  });

  test("answers from git's files, packed refs and includes too, without starting git", async () => {
    const box = sandbox();
    box.git('pack-refs', '--all');
    box.write({ '~/.gitconfig': '[include]\npath = more', '~/more': '[alias]\nci = commit' });
    box.write({ '~/bin/git': '#!/bin/sh\n: > "$HOME/started"' });
    chmodSync(box.path('~/bin/git'), 0o755);
    const env = { PATH: `${box.path('~/bin')}:${box.env.PATH}` };
    const commands = [
      'git checkout main && git ci',
      'git push --all',
      'git checkout -b feat/y && git push',
      'git add . && git stash && git reset --soft HEAD~1 && git restore --staged . && git clean -n',
    ];
    expect(await decisions(box, commands, { env })).toEqual(['deny', 'deny', 'pass', 'pass']);
    expect(box.exists('~/started')).toBe(false);
  });

  test('leaves conditional includes to git', async () => {
    const box = onMain();
    box.write({
      '~/.gitconfig':
        '[includeIf "onbranch:main"]\npath = here\n[includeIf "onbranch:other"]\npath = elsewhere',
      '~/here': '[alias]\none = commit',
      '~/elsewhere': '[alias]\ntwo = commit',
    });
    expect(await decisions(box, ['git one', 'git two'])).toEqual(['deny', 'pass']);
  });

  test('tells the person when it fails', async () => {
    const box = sandbox();
    box.write({ '~/.gitconfig': '#'.repeat(9 * 2 ** 20) });
    expect(await send(box, 'git push')).toMatchObject({
      decision: undefined,
      notice: expect.stringMatching(/git guard failed.*\.gitconfig is larger/),
    });
  });

  test('tells the person when it has no command to check', async () => {
    const box = sandbox();
    const input = JSON.stringify({ hook_event_name: 'PreToolUse', tool_name: 'Bash' });
    expect((await send(box, 'git push', { input })).notice).toContain('checked nothing');
  });
});

describe('workflow explain', () => {
  test('shows the decision and each effect, and runs nothing', async () => {
    const box = onMain();
    const { code, stdout } = await box.cli(['explain', 'git branch fix/a; git commit']);
    expect(code).toBe(1);
    expect(stdout).toMatch(
      /^deny: .*protected.*\n {2}pass {2}`git branch fix\/a` creates fix\/a\n {2}deny /,
    );
    expect(box.git('branch', '--list', 'fix/a')).toBe('');
  });

  test('takes stdin, a folder and PowerShell, and names what is switched off', async () => {
    const box = onMain();
    const args = ['explain', '-', '--cwd', '..', '--powershell', '--json'];
    const { code, json } = await box.cli(args, {
      input: 'sl project; git commit',
      env: { SKIP_COMMIT_GUARD: 'true' },
    });
    expect(code).toBe(0);
    expect(json).toMatchObject({
      decision: 'pass',
      effects: [{ does: 'commits to', branch: 'main' }],
      notes: [expect.stringContaining('SKIP_COMMIT_GUARD')],
    });
  });

  test('refuses an empty command', async () => {
    expect((await onMain().cli(['explain', ''])).code).toBe(2);
  });
});
