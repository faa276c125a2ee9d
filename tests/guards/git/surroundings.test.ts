import { afterAll, describe, expect, test } from 'vitest';
import { defaultHooks } from '../../../src/config/defaults.ts';
import { judge } from '../../../src/guards/git/judge.ts';
import { followsHabit } from '../../../src/guards/git/naming-habit.ts';
import { sandbox } from '../../support/sandbox.ts';
import { casesIn, sharedFixtures } from './fixture.ts';

const decide = (box, text, settings = {}) =>
  judge(
    { text, language: 'bash', cwd: box.project, env: box.env },
    { ...defaultHooks, ...settings },
  ).decision;

test.each([
  ['alice/other', 'alice/topic', true],
  ['carol/new', 'alice/topic bob/thing', true],
  ['users/carol/new', 'users/alice/a users/bob/b', true],
  ['feature/new', 'feature/a feature/b feat/c fix/d fix/e', true],
  ['hotfix/new', 'feature/a bugfix/b', true],
  ['EC-9-new', 'EC-1-a OPS-22-b', true],
  ['31-new', '12-a 17-b', true],
  ['add_login', 'fix_pager drop_cache', true],
  ['Bad_Name', 'alice/topic bob/thing', false],
  ['carol/Bad_Name', 'alice/topic bob/thing', false],
  ['wip/new', 'alice/topic bob/thing', false],
  ['feature/new', 'feat/a fix/b', false],
  ['new', 'EC-1-a OPS-22-b', false],
  ['new', 'stray', false],
  ['new', 'develop staging gh-pages', false],
  ['carol/new', 'claude/a claude/b dependabot/c', false],
])('whether %s follows the habit of %s', (name, existing, expected) => {
  expect(followsHabit(name, ['main', ...existing.split(' ')])).toBe(expected);
});

describe('in a team that names branches after people', () => {
  function team() {
    const box = sandbox({}, { branch: 'main' });
    for (const name of ['alice/topic', 'bob/thing'])
      box.git('update-ref', `refs/remotes/origin/${name}`, 'HEAD');
    return box;
  }
  const ownRule = { branchNameValidator: { ...defaultHooks.branchNameValidator, pattern: '^x/' } };

  test("the remote's branches show the habit", () => {
    expect(decide(team(), 'git switch -c carol/new')).toBe('pass');
  });

  test("the user's own rule comes first", () => {
    expect(decide(team(), 'git switch -c carol/new', ownRule)).toBe('deny');
  });

  test.each(['claude/Fix_it-01', 'worktree-agent-a1'])('%s passes under any rule', (name) => {
    expect(decide(team(), `git switch -c ${name}`, ownRule)).toBe('pass');
  });
});

describe('the first push of main', () => {
  const DISTANT = 'git remote add origin https://forge.example/o/r.git';

  test.each([
    ['pass', 'git remote add origin ../empty.git && git push -u origin main'],
    ['pass', `${DISTANT} && git push -u origin main`],
    ['pass', 'gh repo create --source . && git push -u origin main'],
    ['deny', 'git remote add origin ../full.git && git push -u origin main'],
    ['deny', `${DISTANT} && git push -f origin main`],
    ['deny', `${DISTANT} && git push origin :main`],
    ['deny', `${DISTANT} && git push origin main && git push origin main`],
  ])('%s: %s', (decision, command) => {
    const box = sandbox({}, { branch: 'main' });
    box.git('init', '-q', '--bare', '../empty.git');
    box.git('clone', '-q', '--bare', '.', '../full.git');
    expect(decide(box, command)).toBe(decision);
  });

  test('is not the first once a remote branch is known', () => {
    const box = sandbox({}, { branch: 'main' });
    box.git('update-ref', 'refs/remotes/origin/main', 'HEAD');
    expect(decide(box, `${DISTANT}; git push origin main`)).toBe('deny');
  });
});

describe("git's own hooks", () => {
  const install = (file) => `mkdir -p $(dirname ${file}); echo true > ${file}; chmod +x ${file}`;
  const withPreCommit = sharedFixtures(afterAll, install('.git/hooks/pre-commit'));
  const withHusky = sharedFixtures(
    afterAll,
    ['_/pre-commit', '_/pre-push', 'pre-push'].map((name) => install(`.husky/${name}`)).join(';') +
      '; git config core.hooksPath .husky/_',
  );

  test.each(
    casesIn(`
feat ask  git commit --no-verify -m x
feat ask  git commit -anm x
feat ask  git commit --no-veri
feat ask  git -c core.hooksPath=/dev/null commit -m x
feat ask  git -c core.hookspath= commit -m x
feat ask  git config core.hooksPath /dev/null
feat ask  SKIP_COMMIT_GUARD=true git commit -n
feat pass git commit -m -n
feat pass git commit -n --verify -m x
feat pass git commit -n --dry-run
feat pass git push --no-verify origin feat/x
feat pass git cherry-pick -n main; git config core.hooksPath; git -c core.hooksPath=x status`),
  )('with a pre-commit hook: %s %s %s', (on, decision, command) => {
    expect(withPreCommit(on).judge(command).decision).toBe(decision);
  });

  test.each(
    casesIn(`
feat ask  git push --no-verify origin feat/x
feat ask  HUSKY=0 git push origin feat/x
feat ask  git config --unset core.hooksPath
feat pass git push -n origin feat/x
feat pass git commit --no-verify -m x
feat pass git config core.hooksPath .husky/_`),
  )("with Husky's pre-push hook: %s %s %s", (on, decision, command) => {
    expect(withHusky(on).judge(command).decision).toBe(decision);
  });

  test('the option switches the question off', () => {
    const box = sandbox();
    box.git('-c', `alias.install=!${install('.git/hooks/commit-msg')}`, 'install');
    const settings = [true, false].map((enabled) => ({ gitHooksGuard: { enabled } }));
    expect(settings.map((one) => decide(box, 'git commit -n', one))).toEqual(['ask', 'pass']);
  });
});
