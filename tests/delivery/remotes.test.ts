import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { branchFacts } from '../../src/delivery/publish.ts';
import { currentCheckout } from '../../src/git/commits/branch.ts';
import { addressIn, requestPage } from '../../src/git/remotes/address.ts';
import { sandbox } from '../support/sandbox.ts';
import { holds, soupOf } from '../support/seeded.ts';
import { branchesOf, onRemote } from './github.ts';

/** `feat/x` with one commit, and a folder for each remote. */
function withRemotes(names, script = '') {
  const box = sandbox({ 'a.js': 'old' });
  for (const name of names.split(' ')) {
    box.git('init', '-q', '--bare', '-b', 'main', `../${name}.git`);
    box.git('remote', 'add', name, `../${name}.git`);
    box.git('push', '-q', name, 'main', 'main:release');
  }
  box.commit('feat: it');
  execFileSync('sh', ['-ec', script], { cwd: box.project, env: box.env, stdio: 'pipe' });
  return box;
}

const factsOf = (box) => branchFacts(currentCheckout(box.host()), undefined);

test.each([
  ['origin upstream', 'git branch -u upstream/main', 'origin', 'upstream'],
  ['origin company', 'git branch -u company/main', 'origin', 'company'],
  ['mine upstream', '', 'mine', 'upstream'],
  ['origin deploy', 'git branch -u origin/main', 'origin', 'origin'],
  ['origin mine', 'git push -u mine HEAD', 'mine', 'origin'],
  ['origin mine', 'git config remote.pushDefault mine', 'mine', 'origin'],
  [
    'origin a b',
    'git config remote.pushDefault a; git config branch.feat/x.pushRemote b',
    'b',
    'origin',
  ],
  ['origin upstream', 'git config remote.origin.gh-resolved base', 'origin', 'origin'],
])(
  'with %s, after "%s", it pushes to %s and proposes to %s',
  (names, script, remote, baseRemote) => {
    expect(factsOf(withRemotes(names, script))).toMatchObject({ remote, baseRemote });
  },
);

test.each(['one two', 'origin fork', 'upstream'])('with %s it asks where to push', (names) => {
  expect(() => factsOf(withRemotes(names))).toThrow(/unclear.*--remote/);
});

test('--remote answers the question for good', async () => {
  const box = withRemotes('origin fork', 'git branch -u origin/main');
  await box.cli(['publish', 'create', '--remote', 'fork']);

  expect(branchesOf(box, 'fork')).toContain('feat/x');
  expect(factsOf(box)).toMatchObject({ remote: 'fork', baseRemote: 'origin' });
});

test('gh-merge-base names the base', () => {
  const box = withRemotes('origin', 'git config branch.feat/x.gh-merge-base release');
  expect(factsOf(box).base).toBe('release');
});

test('a default branch that was renamed since the last fetch is the base', () => {
  const box = withRemotes('origin', 'git remote set-head origin main');
  onRemote(box, 'origin', 'branch', '-m', 'main', 'trunk');
  expect(factsOf(box)).toMatchObject({ base: 'trunk', commits: [expect.stringContaining('feat')] });
});

test.each([
  ['not pushed', '', 0],
  ['pushed', 'git push -q origin HEAD', 1],
  ['pushed under another name', 'git push -q origin HEAD:other', 1],
  ['made after the push', 'git push -q origin HEAD; git commit -q --allow-empty -m later', 0],
])('in a single-branch clone, amending a commit that is %s', async (_, script, code) => {
  const box = withRemotes('origin', `git remote set-branches origin main; ${script}`);
  expect((await box.cli(['commit', 'facts', '--amend'])).code).toBe(code);
});

test.each([
  ['git@codeberg.org:o/r.git', 'https://codeberg.org/o/r/compare/main...feat/x'],
  [
    'ssh://git@bitbucket.org:22/o/r',
    'https://bitbucket.org/o/r/pull-requests/new?source=feat%2Fx&',
  ],
  [
    'https://u:p@gitlab.example:8443/a/b/r.git/',
    'https://gitlab.example:8443/a/b/r/-/merge_requests',
  ],
  ['git@ssh.dev.azure.com:v3/o/p/r', 'https://dev.azure.com/o/p/_git/r/pullrequestcreate?'],
])('a request for %s is opened at %s', (url, page) => {
  expect(requestPage(addressIn(url), addressIn(url), 'feat/x', 'main')).toContain(page);
});

test.each(['../r.git', '/srv/r', 'file:///srv/r', 'C:/code/r'])('%s is a folder', (url) => {
  expect(addressIn(url)).toBeUndefined();
});

test('no password gets into an address', () => {
  holds(soupOf('@', ':', '%40', 'x'), (password) => {
    const url = `https://dev:${password.replaceAll('/', '')}@forge.example/o/r.git`;
    expect(addressIn(url)).toMatchObject({ origin: 'https://forge.example', path: 'o/r' });
  });
});
