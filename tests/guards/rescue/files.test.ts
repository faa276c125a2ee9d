import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { defaultHooks } from '../../../src/config/defaults.ts';
import { judge } from '../../../src/guards/git/judge.ts';
import { lossesOf } from '../../../src/guards/rescue/losses.ts';
import { rescueFrom } from '../../../src/guards/rescue/rescue.ts';
import { strictMemory } from '../../../src/io/memory.ts';
import { scene } from './scene.ts';

const WORK = `echo mine > notes; echo edited > a; echo new > src/new; echo id > 'src/[id].ts'
  ln -s notes link; mkdir node_modules empty; echo x > node_modules/x; echo secret > .env; echo other > new`;

/** Does what the hook does, then runs the command. */
function run({ box, sh }, text, settings = {}) {
  const place = { cwd: box.project, env: box.env };
  const { decision, threats, fileChanges } = judge(
    { text, language: 'bash', ...place },
    defaultHooks,
  );
  const losses = lossesOf(fileChanges, strictMemory(box.data, 'session-1'));
  const told = rescueFrom(threats, place, { ...defaultHooks.rescue, ...settings }, losses);
  sh(text);
  return { decision, ...told };
}

test.each([
  'rm -rf src',
  'rm -rf src/',
  'rm notes a link',
  'rm src/*',
  'rm -r s*',
  "rm 'src/[id].ts'",
  'cd src && rm -- new ../notes',
  `sh -c 'rm "$PWD/notes"'`,
  'for f in notes a; do rm "$f"; done',
  'rm "$(ls | grep notes)"',
  'ls notes | xargs rm',
  'find . -name notes -exec rm {} +',
  'find . -name notes -delete',
  "find src -type f -name 'n*' -delete",
  'find src empty -type f ! -name b -delete',
  'find . -name notes -delete -o -name new -delete',
  'find notes -delete',
  'unlink notes',
  'truncate -s 0 notes a',
  'echo x | tee notes > /dev/null',
  'dd if=src/b of=notes status=none',
  'mv a notes',
  'mv src/b notes',
  'mv new src',
  'mv -t src new',
  'mv notes moved && rm moved',
  'cp src/b notes',
  'echo x > notes',
  'echo x >| a',
  'echo x &> link',
  ': > notes',
  '{ echo x; } 2> notes',
  "cat > notes <<'E'\nx\nE",
])('%j is undone by a restore, and nothing is said', (command) => {
  const project = scene(WORK);
  const before = project.everything();
  expect(run(project, command)).toEqual({ decision: 'pass', saved: [] });
  expect(project.everything()).not.toBe(before);
  project.restore();
  expect(project.everything()).toBe(before);
});

test.each([
  'rm -rf node_modules .env empty missing',
  'rm src/b',
  'echo x >> notes',
  'echo x > fresh',
  'echo x | tee -a notes',
  "find . -name '*.pyc' -delete",
  'find . -name notes',
  'ls > /dev/null 2>&1',
  'echo x > ../outside',
  'mv notes renamed',
  'mv -n a notes || true',
  'echo "rm notes > a"',
  't=$(mktemp); echo x > "$t"; rm "$t"',
])('%j leaves no snapshot', (command) => {
  const project = scene(WORK);
  run(project, command);
  expect(project.snapshots()).toEqual([]);
});

test('files that the conversation made cost nothing, until other work is moved onto them', () => {
  const project = scene('mkdir out; echo mine > notes');
  for (const command of [
    'echo 1 > out/x',
    'echo 2 > out/x',
    'rm -r out',
    'echo 3 > y',
    'mv notes y',
  ])
    run(project, command);
  expect(project.snapshots()).toEqual([]);
  run(project, 'rm y');
  expect(project.snapshots()).toMatchObject([{ files: ['y'] }]);
});

test('where find may delete anything, only what is uncommitted is saved', () => {
  const project = scene(WORK);
  run(project, 'find src -name new -o -name old -delete');
  expect(project.snapshots()).toMatchObject([{ files: ['src/[id].ts', 'src/new'] }]);
});

test('a line with git and rm gets one snapshot', () => {
  const project = scene(WORK);
  expect(run(project, 'git checkout a; rm notes').saved).toHaveLength(1);
  expect(project.snapshots()).toMatchObject([{ files: ['a', 'notes'] }]);
});

test('a file that is too large to save asks nothing, and the rest is saved', () => {
  const project = scene('echo mine > notes; head -c 2000000 /dev/zero > big');
  expect(run(project, 'rm big notes', { maxMegabytes: 1 })).toEqual({
    decision: 'pass',
    saved: [],
  });
  expect(project.snapshots()).toMatchObject([{ files: ['notes'] }]);
});

test('the hooks save before a Write and before rm, in silence', async () => {
  const { box, snapshots } = scene(WORK);
  async function write(name) {
    const tool_input = { file_path: box.path(name), content: 'x' };
    expect((await box.hook('PreToolUse', { tool_name: 'Write', tool_input })).raw).toBeUndefined();
    box.write({ [name]: String(snapshots().length) });
  }
  for (const name of ['own', 'own', '.env', 'src/b', 'notes']) await write(name);
  const removing = await box.hook('PreToolUse', {
    tool_name: 'Bash',
    tool_input: { command: 'rm own new' },
  });
  expect(removing).toMatchObject({ started: true, raw: undefined });
  expect(snapshots().map(({ files }) => files)).toEqual([['new'], ['notes']]);
});

test.each([
  ['ls | tee notes', 1],
  ["find . -name 'no*' -delete", 1],
  ['unlink notes', 1],
  ['truncate -s 0 notes', 1],
  ['dd if=a of=notes', 1],
  ['ls | tee -a notes', 0],
])('the launcher hands %j on to be saved: %i', async (command, count) => {
  const { box, snapshots } = scene(WORK);
  await box.hook('PreToolUse', { tool_name: 'Bash', tool_input: { command } });
  expect(snapshots()).toHaveLength(count);
});

test('a restore that was killed is finished by running it again', async () => {
  const project = scene('for n in 1 2 3; do echo mine > f$n; done; git add f1');
  const { box, sh } = project;
  const before = project.everything();
  project.rescue('git reset --hard; git clean -f');
  sh('git reset --hard; git clean -f; echo later > f2');

  // Kills the restore once it has saved what it overwrites, and before it writes.
  const realGit = sh('command -v git').trim();
  box.write({
    '~/bin/git': `#!/bin/sh\ncase "$*" in *fast-import*) ${realGit} "$@"; kill -9 $PPID ;; *) exec ${realGit} "$@" ;; esac`,
  });
  chmodSync(box.path('~/bin/git'), 0o755);
  const killed = await box.cli(['rescue', 'restore'], {
    env: { PATH: `${box.path('~/bin')}:${box.env.PATH}` },
  });
  expect([killed.code, project.snapshots().length]).toEqual([null, 2]);

  expect((await box.cli(['rescue', 'restore'])).stdout).toContain('Restored 3 files');
  expect(project.everything()).toBe(before);
});

test.each([
  ['{"version":2}', 'was written by a later release'],
  ['{"vers', 'is damaged'],
  [
    '{"version":1,"savedAt":"","before":"","worktree":{"root":"","isLinked":false,"head":"--all"},"files":[],"deleted":[],"removedFromIndex":[],"commits":[],"stashes":[]}',
    'a commit ID is wrong',
  ],
])('a snapshot that says %s is named, and no older one is restored for it', async (body, cause) => {
  const project = scene(WORK);
  const { box } = project;
  run(project, 'rm notes');
  box.env.GIT_COMMITTER_DATE = `${Math.floor(Date.now() / 1000) + 60} +0000`;
  const commit = box.git('commit-tree', 'HEAD^{tree}', '-m', 'Rescue', '-m', body);
  box.git('update-ref', 'refs/workflow/rescue/abcd1234', commit);
  const { json } = await box.cli(['rescue', 'list', '--json']);
  expect(json).toMatchObject({ snapshots: [{}], problems: [expect.stringContaining(cause)] });
  expect(() => project.restore()).toThrow(cause);
  expect((await box.cli(['rescue', 'restore', json.snapshots[0].id])).code).toBe(0);
});
