import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bash, converse } from '../support/client.ts';
import { pluginRoot, sandbox } from '../support/sandbox.ts';

const COMMIT = 'git commit --allow-empty -m "fix: typo"';
const commitsOn = (box, branch) => Number(box.git('rev-list', '--count', branch));

test('both refusals reach the model, and only the corrected command happens', async () => {
  const box = sandbox({}, { branch: 'main' });
  const commands = [
    COMMIT,
    'git checkout -b feature/Auth_Flow',
    `git switch -c fix/typo && ${COMMIT}`,
  ];
  const { results } = await converse(box, 'Commit it', { steps: commands.map(bash) });
  expect(results[0]).toContain(
    'commits to main, which is protected. Make a branch first: git switch -c fix/typo',
  );
  expect(results[1]).toContain('git checkout -b feat/auth-flow');
  expect(box.git('branch', '--format=%(refname:short)').split('\n')).toEqual(['fix/typo', 'main']);
  expect([commitsOn(box, 'main'), commitsOn(box, 'fix/typo')]).toEqual([1, 2]);
});

test('Claude cannot excuse itself, with git or through the CLI', async () => {
  const box = sandbox({}, { branch: 'main' });
  const commands = [
    `SKIP_COMMIT_GUARD=true ${COMMIT}`,
    'SKIP_COMMIT_GUARD=true workflow commit create -m "fix: typo"',
    'CLAUDE_HOOK_GIT_COMMIT_GUARD=false workflow publish create',
  ];
  const { results } = await converse(box, 'Commit it', { steps: commands.map(bash) });
  const causes = ['only the user', 'only the user', 'pushes to main'];
  expect(results).toEqual(causes.map((text) => expect.stringContaining(text)));
  expect(commitsOn(box, 'main')).toBe(1);
});

test('a here-document is read, whichever shell and options it is fed to', async () => {
  const box = sandbox({}, { branch: 'main' });
  const openings = [
    "bash <<'EOF'",
    "sh <<'EOF'",
    "bash -e <<'EOF'",
    "true\n/bin/sh -eu<<'EOF'",
    "env A=1 bash -euo pipefail -s <<'EOF'",
    "cat <<'EOF' | dash -e",
  ];
  const steps = openings.map((opening) => bash(`${opening}\n${COMMIT}\nEOF`));
  const { results } = await converse(box, 'Commit it', { steps });
  expect(results).toEqual(openings.map(() => expect.stringContaining('commits to main')));
});

test('discarded work is announced once, and Claude can get it back', async () => {
  const box = sandbox({ 'a.js': 'old' });
  box.write({ 'a.js': 'new' });
  const discard = 'bash -e <<EOF\ngit reset --hard $UNSET\nEOF\ngit status; cat a.js';
  const steps = [discard, 'workflow rescue restore'].map(bash);
  const { results, seen } = await converse(box, 'Start again', { steps });

  expect(results[0]).toContain('old');
  expect(seen[1].match(/Saved 1 file before/g)).toHaveLength(1);
  expect(box.read('a.js')).toBe('new');
});

test('merging is put to the person even where Bash is allowed', async () => {
  const { results } = await converse(sandbox(), 'Land it', {
    steps: [bash('workflow publish merge --method squash')],
  });
  expect(results[0]).toContain('only the user can approve');
});

test("the bypass works from the client's environment", async () => {
  const box = sandbox({}, { branch: 'main' });
  await converse(box, 'Commit it', { steps: [bash(COMMIT)], env: { SKIP_COMMIT_GUARD: 'true' } });
  expect(commitsOn(box, 'main')).toBe(2);
});

test('a command that the guards pass still needs permission', async () => {
  const box = sandbox();
  const { results } = await converse(box, 'Commit it', { steps: [bash(COMMIT)], allow: [] });
  expect(results[0]).toMatch(/approval|permission/i);
  expect(commitsOn(box, 'feat/x')).toBe(1);
});

test('what rm, a redirection and a Write destroy is saved without a word', async () => {
  const box = sandbox();
  box.write({ one: '1', two: '2', three: '3' });
  const file_path = box.path('three');
  const steps = [
    bash('rm one'),
    bash("cat <<'E' > two\nx\nE"),
    { tool: 'Read', input: { file_path } },
    { tool: 'Write', input: { file_path, content: 'x' } },
  ];
  const { seen } = await converse(box, 'Tidy up', { steps });
  expect([box.exists('one'), box.read('two'), box.read('three')]).toEqual([false, 'x\n', 'x']);
  expect(seen.at(-1)).not.toContain('rescue restore');
  for (const { id } of (await box.cli(['rescue', 'list', '--json'])).json.snapshots)
    await box.cli(['rescue', 'restore', id]);
  expect(['one', 'two', 'three'].map(box.read)).toEqual(['1', '2', '3']);
});

test('a command starts the hook once, and an ordinary one not at all', async () => {
  const box = sandbox();
  const plugin = join(box.base, 'counting plugin');
  cpSync(join(pluginRoot, 'hooks'), join(plugin, 'hooks'), { recursive: true });
  box.write({
    [join(plugin, '.claude-plugin/plugin.json')]: { name: 'counting' },
    [join(plugin, 'hooks/launch.sh')]:
      '[ "$1" != shell ] || printf "%s\\n" "$(cat)" >> "$HOME/events"',
  });
  const guarded = [
    'git push',
    'ls && X=1 git status',
    'git log $RANGE',
    "bash -c 'git log'",
    'X=1 workflow commit create',
    'rm -f a; mv b c',
    'ls && /bin/mv b c',
    'cp b c',
    'echo x > a',
    'ls | sort 2>&1 >a',
    "cat > a <<'E'\nx\nE",
    'ls\nrm -f a',
  ];
  const ordinary = ['ls', 'workflow status', 'ls 2>&1', 'ls > /dev/null', 'ls >> a'];
  await converse(box, 'Look', { steps: [...ordinary, ...guarded].map(bash), plugin });
  const events = box.read('~/events').trim().split('\n').map(JSON.parse);
  expect(events.map((event) => event.tool_input.command)).toEqual(guarded);
});
