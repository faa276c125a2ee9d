import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { quotePath, unquotePath } from '../../../src/guards/rescue/quoting.ts';
import { holds, soupOf } from '../../support/seeded.ts';
import { scene } from './scene.ts';

const EDIT = 'echo edited > a';
const NEW = 'mkdir -p new/deep; echo new > new/deep/n';
const COMMIT = 'echo c > c; git add c; git commit -qm c';
const STASH = `${EDIT}; git stash -q`;
const OTHER = `git switch -qc feat/y; ${COMMIT}; git switch -q feat/x`;

describe('a restore undoes', () => {
  test.each([
    [EDIT, 'git reset --hard'],
    [`${EDIT}; git add a; echo again >> a; git rm -q src/b`, 'git reset --hard HEAD'],
    ['git mv a moved', 'git reset --hard'],
    ['rm a; mkdir a; echo inner > a/inner', 'git reset --hard'],
    [`${EDIT}; git update-index --assume-unchanged a`, 'git checkout -- a'],
    [`git config core.autocrlf true; printf 'x\\r\\ny\\n\\0' > a; chmod +x a`, 'git checkout .'],
    [EDIT, 'cd src && git checkout HEAD ../a'],
    [EDIT, 'git checkout -f'],
    [EDIT, 'mkdir out && cd out && git reset --hard'],
    [`${EDIT}; echo edited > src/b`, 'for f in a src/b; do git restore $f; done'],
    ['echo new >> .gitignore; touch .env', 'git reset --hard; git clean -fd'],
    [EDIT, 'git switch --discard-changes feat/x'],
    [`${EDIT}; git add a`, 'git restore -SW :/'],
    [EDIT, 'git diff --name-only | xargs git restore --'],
    [`${EDIT}; git config alias.undo 'reset --hard'`, "bash -e <<'END'\ngit undo\nEND"],
    [EDIT, 'git rm -f a; git reset -q'],
    [EDIT, 'git diff | git apply -R'],
    [EDIT, 'git read-tree --reset -u HEAD'],
    [EDIT, 'git checkout-index -fa'],
    [`${NEW}; ln -s nowhere link; echo x > $'é "q"\\n'; echo x > ':(odd)'`, 'git clean -fd'],
    ['echo n > src/n', 'git -C src clean -f'],
    [`${EDIT}; ${NEW}`, 'git checkout -- . && git clean -fdq'],
    [NEW, 'git add -A && git reset --hard'],
    [`${NEW}; git add new`, 'git reset && git clean -fd'],
    [`${EDIT}; ${NEW}`, 'git stash -u && git stash drop'],
    [STASH, 'git stash drop'],
    [STASH, 'git stash pop && git checkout .'],
    [COMMIT, 'git reset HEAD~1 && git clean -f'],
    [`${STASH}; echo two > a; git stash -qm two`, 'git stash clear'],
    [`${COMMIT}; ${EDIT}`, 'git reset --hard HEAD~1'],
    [COMMIT, 'git checkout -B feat/x main'],
    [COMMIT, 'git rebase --onto main HEAD'],
    [OTHER, 'git branch -D feat/y'],
    [`${OTHER}; git branch feat/z feat/y`, 'git branch -D feat/y feat/z'],
    [OTHER, "git branch --format='%(refname:short)' | grep /y | xargs git branch -D"],
    [OTHER, 'git branch -f feat/y main'],
    [OTHER, 'git update-ref -d refs/heads/feat/y'],
  ])('after `%s`: %s', (setup, command) => {
    const { sh, everything, rescue, restore } = scene(setup);
    const before = everything();
    expect(rescue(command)).toEqual({
      saved: [expect.stringContaining('workflow rescue restore')],
    });
    expect(everything()).toBe(before);

    sh(command);
    expect(everything()).not.toBe(before);
    restore();
    expect(everything()).toBe(before);
  });

  test('the overwriting of an untracked file by another branch', () => {
    const { box, sh, rescue, restore } = scene(`${OTHER}; echo mine > c`);
    rescue('git checkout -f feat/y');
    sh('git checkout -f feat/y');
    restore();
    expect(box.read('c')).toBe('mine\n');
  });

  test('the loss of resolved conflicts', () => {
    const conflict = `${OTHER}; echo ours > c; git add c; git commit -qm ours; git merge feat/y`;
    const { box, sh, rescue, restore } = scene(`${conflict}; echo resolved > c`);
    rescue('git merge --abort');
    sh('git merge --abort');
    restore();
    expect(box.read('c')).toBe('resolved\n');
  });

  test('the removal of a worktree', () => {
    const { box, sh, rescue, restore } = scene('git worktree add -qb feat/w ../w; echo w > ../w/w');
    rescue('git worktree remove --force ../w');
    sh('git worktree remove --force ../w');
    restore();
    expect([box.read('../w/w'), box.exists('w')]).toEqual(['w\n', false]);
  });

  test('leaving commits on a detached HEAD, even once git has collected its garbage', () => {
    const { box, sh, rescue, restore, snapshots } = scene(`git switch -q --detach; ${COMMIT}`);
    rescue('git switch feat/x');
    sh('git switch feat/x; git reflog expire --expire=now --all; git gc -q --prune=now');
    restore();
    expect(box.git('show', `rescued/${snapshots()[0].id}/detached:c`)).toBe('c');
  });
});

test.each([
  ['true', 'git reset --hard && git clean -fdx && git stash clear'],
  [NEW, 'git reset --hard'],
  [EDIT, 'git clean -fd'],
  [EDIT, 'git checkout -- src'],
  [`${EDIT}; git add a`, 'git checkout -- a; git restore --staged a'],
  ['rm a', 'git restore a'],
  [NEW, 'git clean -nd; git clean -d; git clean -fd -e new -e other'],
  ['echo secret > .env', 'git clean -fd'],
  [EDIT, 'git checkout main; git checkout -b feat/y; git stash; git stash pop'],
  [COMMIT, 'git reset --soft HEAD~1'],
  [STASH, 'git reset --hard && git stash pop'],
  [`${COMMIT}; git update-ref refs/remotes/origin/feat/x HEAD`, 'git reset --hard HEAD~1'],
  ['git branch feat/merged', 'git branch -D feat/merged'],
  [EDIT, 'echo git reset --hard'],
  [EDIT, 'git clone . copy && cd copy && git reset --hard'],
])('after `%s`, nothing is at risk from: %s', (setup, command) => {
  const { rescue, snapshots } = scene(setup);
  expect([rescue(command), snapshots()]).toEqual([{ saved: [] }, []]);
});

test.each([
  ['echo secret > .env', 'git clean -fx', '.env (ignored)'],
  ['mkdir node_modules; touch node_modules/m', 'git clean -fdX', 'node_modules (ignored)'],
  [
    'echo >.env; git add -f .env; git commit -qm e; git rm -q --cached .env; echo s >.env',
    'git reset --hard',
    '.env (ignored)',
  ],
  ['echo notes >> .gitignore; touch notes', 'git reset --hard; git clean -f', 'notes (ignored)'],
  ['git worktree add -qb feat/w ../w; touch ../w/.env', 'git worktree remove w', '.env (ignored)'],
  ['git clone -q . inner', 'git clean -ffd', 'inner/ (a repository of its own)'],
  ['head -c 2000000 /dev/zero > big', 'git clean -f', 'big (too large'],
  [EDIT, 'git -C "$SOMEWHERE" checkout .', 'only known at run time'],
  [EDIT, 'cd "$SOMEWHERE" && git reset --hard', 'only known at run time'],
  [`${EDIT}; echo damaged > .git/index`, 'git reset --hard', 'could not be saved'],
])('after `%s`, it asks before: %s', (setup, command, cause) => {
  expect(scene(setup).rescue(command, { maxMegabytes: 1 }).question).toContain(cause);
});

describe('a snapshot', () => {
  test('leaves ignored files out, and keeps the rest', () => {
    const { rescue, snapshots } = scene(`${NEW}; echo secret > new/.env`);
    rescue('git clean -fdx');
    expect(snapshots()).toMatchObject([{ files: ['new/deep/n'] }]);
  });

  test('of the same work is made once', () => {
    const { rescue, snapshots } = scene(EDIT);
    rescue('git reset --hard');
    rescue('git checkout HEAD a');
    expect(snapshots()).toHaveLength(1);
  });

  test('stays out of pushes', () => {
    const { sh, rescue } = scene(`${EDIT}; git init -q --bare ../remote`);
    rescue('git reset --hard');
    sh('git push -q --all ../remote; git push -q --tags ../remote');
    expect(sh('git ls-remote ../remote')).not.toContain('rescue');
  });

  test('expires', () => {
    const old = 'GIT_COMMITTER_DATE="2020-01-01T00:00" git commit-tree -m old HEAD^{tree}';
    const { sh, rescue } = scene(`${EDIT}; git update-ref refs/workflow/rescue/old $(${old})`);
    rescue('git reset --hard');
    expect(sh('git for-each-ref refs/workflow')).toMatch(/^\S+ commit\s+\S+\/[\da-f]{8}\n$/);
  });
});

describe('a restore', () => {
  test('first saves what it overwrites', () => {
    const { box, sh, rescue, restore } = scene(EDIT);
    rescue('git reset --hard');
    sh('git reset --hard; echo newer > a');
    restore(restore().undo);
    expect(box.read('a')).toBe('newer\n');
  });

  test('leaves a branch with newer commits alone', () => {
    const { box, sh, rescue, restore } = scene(COMMIT);
    rescue('git reset --hard main');
    sh('git reset --hard main; git commit --allow-empty -m newer');
    expect(restore().notes).toEqual([expect.stringContaining('on the branch rescued/')]);
    expect(box.git('log', '-1', '--format=%s')).toBe('newer');
  });

  test('does not write through a link that now stands for a folder', () => {
    const { box, sh, rescue, restore } = scene(NEW);
    rescue('git clean -fd');
    sh('git clean -fd; mkdir ../outside; ln -s ../outside new');
    restore();
    expect([box.read('new/deep/n'), box.exists('../outside/deep')]).toEqual(['new\n', false]);
  });
});

describe('through the hook and the CLI', () => {
  const send = (box, command) =>
    box.hook('PreToolUse', { tool_name: 'Bash', tool_input: { command } });

  test('the model and the person get one line, whose command brings the work back', async () => {
    const { box, sh } = scene(EDIT);
    const { decision, context, notice } = await send(box, 'git reset --hard');
    expect([decision, notice]).toEqual([undefined, `workflow: ${context}`]);

    sh('git reset --hard');
    const [, call] = /^Saved 1 file before `git reset --hard`.*: workflow (.*)$/.exec(context);
    await box.cli(call.split(' '), { cwd: 'src' });
    expect(box.read('a')).toBe('edited\n');
  });

  test('rescue list names what was saved', async () => {
    const { box, rescue } = scene(EDIT);
    rescue('git checkout .');
    expect((await box.cli(['rescue', 'list'])).stdout).toMatch(
      /1 file before `git checkout \.`\n +a/,
    );
  });

  test('an unknown id is refused', async () => {
    const { box, rescue } = scene(EDIT);
    rescue('git checkout .');
    expect((await box.cli(['rescue', 'restore', 'zz'])).stderr).toContain('no snapshot zz');
  });

  test('the option switches it off', async () => {
    const { box } = scene(EDIT);
    box.configure({ rescue: { enabled: false } });
    expect((await send(box, 'git reset --hard')).raw).toBeUndefined();
  });
});

test('any path survives quoting', () => {
  holds(
    fc.oneof(soupOf('"', '\\', '\n', '\\101', 'é'), fc.string({ unit: 'grapheme' })),
    (path) => {
      expect(unquotePath(quotePath(path))).toBe(path);
    },
  );
});
