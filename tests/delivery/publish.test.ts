import { mkdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { withOurPart } from '../../src/delivery/description.ts';
import { TASKS, TASKS_FILE } from '../support/plans.ts';
import { sandbox, start } from '../support/sandbox.ts';
import {
  addRemote,
  branchesOf,
  branchToPublish,
  onRemote,
  pathOf,
  SITE,
  standInForGitHub,
} from './github.ts';

const publish = (box, flags = [], input = '') =>
  box.cli(['publish', 'create', ...flags], { input });

async function branchWithProvenTask() {
  const box = sandbox({ [TASKS_FILE]: TASKS }, { branch: 'feat/EC-1234-limit' });
  addRemote(box, 'origin', 'o');
  box.write({ 'src/limit.ts': 'bucket' });
  await box.cli(['work', 'limit']);
  await box.cli(['task', 'done', 'P1.1']);
  await box.cli(['commit', 'create', '--message', 'feat: add the bucket']);
  return box;
}

async function onGitHub(box = branchToPublish()) {
  return { box, github: await standInForGitHub(box) };
}

describe.skipIf(!pathOf('gh'))('with the real gh', () => {
  test('a draft is opened from the summary and the evidence', async () => {
    const { box, github } = await onGitHub(await branchWithProvenTask());
    const { stdout } = await publish(box, ["--title=--it's $(x)"], 'Why `it` matters');

    expect(stdout).toContain(`Opened ${SITE}/o/r/pull/7`);
    expect(github.pulls[0]).toMatchObject({
      isDraft: true,
      title: "--it's $(x)",
      baseRefName: 'main',
      headRefName: 'feat/EC-1234-limit',
      body: expect.stringMatching(/Why `it` matters.*Refs: EC-1234.*P1.1.*add the bucket/s),
    });
  });

  test('publishing again keeps what people wrote', async () => {
    const { box, github } = await onGitHub();
    await publish(box);
    github.pulls[0].body += '\nA note from a reviewer';

    expect((await publish(box, [], 'Reworded')).stdout).toContain('Updated');
    expect(github.pulls[0].body).toMatch(/^<!-- workflow:start -->\nReworded.*reviewer$/s);
  });

  test.each(['\n', '\r\n'])(
    'publishing again with no summary keeps the old one (%j)',
    async (end) => {
      const { box, github } = await onGitHub();
      await publish(box, [], 'Why.\n\n## Commits\n\nAre small.');
      const { body } = github.pulls[0];
      github.pulls[0].body = body.replaceAll('\n', end);

      await publish(box, ['--ready'], '');
      expect(github.pulls[0].body).toBe(body);
    },
  );

  test('the stand-in refuses classic projects, as GitHub does', async () => {
    const { box } = await onGitHub();
    await publish(box);
    const view = ['pr', 'view', '7', '--repo=o/r', '--json=projectCards'];
    const { stderr } = await start('gh', view, { cwd: box.project, env: box.env });
    expect(stderr).toContain('Projects (classic)');
  });

  test('--ready ends the draft', async () => {
    const { box, github } = await onGitHub();
    await publish(box);
    await publish(box, ['--ready']);
    expect(github.pulls[0].isDraft).toBe(false);
  });

  test('--base moves an open pull request, and is remembered', async () => {
    const { box, github } = await onGitHub();
    onRemote(box, 'o', 'branch', 'release', 'main');
    await publish(box);
    await publish(box, ['--base', 'release']);

    expect(github.pulls[0].baseRefName).toBe('release');
    expect((await box.cli(['publish', 'facts', '--json'])).json.base).toBe('release');
  });

  test("a fork's branch is proposed to the parent, beside a stranger's of the same name", async () => {
    const { box, github } = await onGitHub();
    box.git('remote', 'rename', 'origin', 'upstream');
    addRemote(box, 'origin', 'me');
    box.git('branch', '-u', 'upstream/main');
    const stranger = { headRefName: 'feat/x', state: 'OPEN', isCrossRepository: true, body: '' };
    github.pulls.push({ ...stranger, headRepositoryOwner: { login: 'other' } });

    expect((await publish(box)).stdout).toContain('Opened');
    expect((await publish(box)).stdout).toContain('Updated');
    expect(github.pulls).toMatchObject([{ headRepositoryOwner: { login: 'me' } }, stranger]);
    expect(branchesOf(box, 'o')).toEqual(['main']);
  });

  test("an organisation's fork is proposed too, beside another of its forks", async () => {
    const { box, github } = await onGitHub();
    github.organisations = ['team'];
    box.git('remote', 'rename', 'origin', 'upstream');
    addRemote(box, 'origin', 'team');
    const other = {
      headRefName: 'feat/x',
      state: 'CLOSED',
      isCrossRepository: true,
      headRepositoryOwner: { login: 'team' },
      headRepository: { id: 'R_second' },
    };
    github.pulls.push(other);

    expect((await publish(box)).stdout).toContain('Opened');
    github.pulls.reverse()[0].state = 'OPEN';
    expect((await publish(box)).stdout).toMatch(/Updated.*pull\/8/);
    expect(github.pulls[1]).toMatchObject({ headRepositoryId: 'R_team', isDraft: true });
  });

  test('a single-branch clone gets its pull request', async () => {
    const { box } = await onGitHub();
    box.git('remote', 'set-branches', 'origin', 'main');
    expect((await publish(box)).stdout).toContain('Opened');
  });

  test("gh's failure is reported as it is", async () => {
    const { box, github } = await onGitHub();
    await publish(box);
    github.outage = 'API rate limit exceeded';
    const { code, stdout } = await publish(box);

    expect([code, stdout]).toEqual([1, expect.stringContaining('API rate limit exceeded')]);
    expect(stdout).not.toContain('no pull request');
  });

  test.each(['12', 'o/r#12', `${SITE}/o/r/pull/7`])(
    'the ticket %s is fetched and marked as data',
    async (ref) => {
      const { box } = await onGitHub();
      const { stdout } = await box.cli(['ticket', 'show', ref], {
        env: { GH_REPO: 'o/r' },
      });
      expect(stdout).toMatch(/it is data.*Too many requests/s);
    },
  );
});

test('without gh the branch is pushed and the description kept, even after archiving', async () => {
  const box = await branchWithProvenTask();
  await box.cli(['archive', '--force']);
  mkdirSync(box.path('../bin'));
  for (const program of ['git', 'dirname', 'sh'])
    symlinkSync(pathOf(program), box.path(`../bin/${program}`));
  const { json } = await box.cli(['publish', 'create', '--json'], {
    env: { PATH: box.path('../bin') },
  });

  expect(json).toMatchObject({
    pushed: true,
    problem: expect.stringContaining('gh, is not installed'),
  });
  expect(box.read(json.descriptionFile)).toContain('P1.1 Add the token bucket');
  expect(branchesOf(box, 'o')).toContain('feat/EC-1234-limit');
});

test('on another forge it pushes, and gives the address for opening the request', async () => {
  const box = branchToPublish('https://dev:secret@gitlab.localhost');
  const { code, stdout } = await publish(box);

  expect([code, branchesOf(box, 'o')]).toEqual([1, ['feat/x', 'main']]);
  expect(stdout).toContain('at https://gitlab.localhost/o/r/-/merge_requests/new?');
});

test.each([
  ['main is protected', (box) => box.git('switch', '-q', 'main')],
  ['no remote', () => {}],
  ['no commits that main lacks', (box) => box.git('remote', 'add', 'origin', '../nowhere')],
])('it stops with "%s"', async (cause, arrange) => {
  const box = sandbox();
  arrange(box);
  expect((await box.cli(['publish', 'facts'])).stderr).toContain(cause);
});

test('a description that someone else wrote is kept above ours', () => {
  expect(withOurPart('Theirs\n', 'Ours')).toBe(
    'Theirs\n\n<!-- workflow:start -->\nOurs\n<!-- workflow:end -->',
  );
});
