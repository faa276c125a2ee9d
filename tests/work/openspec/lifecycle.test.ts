import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sandbox, systemPath, testPackages } from '../../support/sandbox.ts';

const FOLDER = 'openspec/changes/add-limit';
const REQUIREMENT = '### Requirement: Limit\nThe API SHALL refuse the 101st request.\n';
const SCENARIO =
  '\n#### Scenario: Over\n- **WHEN** a client is over\n- **THEN** the status is 429\n';
const PURPOSE = '## Purpose\nKeep one client from exhausting the API for all of the others.\n\n';
const CHANGE = {
  [`${FOLDER}/proposal.md`]:
    '## Why\nOne client can exhaust the API, and then nobody else is served.\n\n## What Changes\n- A limit\n',
  [`${FOLDER}/tasks.md`]:
    '## 1. Limiter\n- [ ] 1.1 Add it\n  - check: `true`\n  - [~] 1.1.1 Nested\n* [X] 1.2 Done\n1. [] 1.3 Odd\n- [docs](a.md)\n',
  [`${FOLDER}/specs/limits/spec.md`]: `${PURPOSE}## ADDED Requirements\n${REQUIREMENT}${SCENARIO}`,
};

function withOpenSpec(files = {}) {
  const box = sandbox(files);
  Object.assign(box.env, {
    PATH: `${systemPath}:${join(testPackages, '.bin')}`,
    OPENSPEC_TELEMETRY: '0',
  });
  return box;
}

async function expectSameCounts(box) {
  const [theirs] = JSON.parse(
    spawnSync('openspec', ['list', '--json'], { cwd: box.project, env: box.env }).stdout,
  ).changes;
  const { tasks } = (await box.cli(['status', '--json'])).json;
  expect([tasks.done, tasks.total]).toEqual([theirs.completedTasks, theirs.totalTasks]);
}

test('a change goes through its whole life', async () => {
  const box = withOpenSpec({ 'CHANGELOG.md': '# Changelog\n\n## [1.0.0]\n\n- First\n' });
  for (const verb of ['init', 'init', 'update', 'specs'])
    expect((await box.cli(['openspec', verb])).code).toBe(0);
  expect(box.git('status', '--porcelain')).toBe('?? openspec/');
  expect((await box.cli(['openspec', 'new', 'add-limit'])).code).toBe(0);

  box.write({
    ...CHANGE,
    [`${FOLDER}/specs/limits/spec.md`]: `## ADDED Requirements\n${REQUIREMENT}`,
  });
  expect(await box.cli(['openspec', 'validate'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('scenario'),
  });
  box.write(CHANGE);
  expect((await box.cli(['openspec', 'validate', 'add-limit'])).code).toBe(0);

  await box.cli(['work', 'add-limit']);
  const time = expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
  expect(JSON.parse(box.read('openspec/active.json'))).toMatchObject({
    change: 'add-limit',
    started: time,
    lastCheckpoint: time,
  });
  await expectSameCounts(box);
  await box.cli(['task', 'done', '1.1']);
  await expectSameCounts(box);

  const { checkpoint } = (
    await box.cli(['checkpoint', 'Completed: the bucket', 'Notes: none', '--json'])
  ).json;
  expect(box.read(`${FOLDER}/design.md`)).toContain(`### Checkpoint: ${checkpoint.time}`);
  expect(JSON.parse(box.read('openspec/active.json')).lastCheckpoint).toBe(checkpoint.time);

  expect((await box.cli(['archive'])).stdout).toContain('1.3 open');
  for (const id of ['1.1.1', '1.3']) await box.cli(['task', 'done', id]);
  const archived = await box.cli(['archive', '--changelog', 'Limit `$(requests)`', '--json']);
  expect(archived).toMatchObject({ code: 0, json: { problems: [] } });
  expect(box.exists(`${archived.json.path}/evidence/1.1.json`)).toBe(true);
  expect(box.read('openspec/specs/limits/spec.md')).toContain('SHALL refuse');
  expect(box.read('CHANGELOG.md')).toBe(
    '# Changelog\n\n## [Unreleased]\n\n### Added\n\n- Limit `$(requests)`\n\n## [1.0.0]\n\n- First\n',
  );
  expect(JSON.parse(box.read('openspec/active.json'))).toEqual({});
});

test('a failed archive leaves the change active, and --skip-specs leaves the specs alone', async () => {
  const box = withOpenSpec({
    ...CHANGE,
    [`${FOLDER}/specs/limits/spec.md`]: `## MODIFIED Requirements\n${REQUIREMENT}${SCENARIO}`,
  });
  await box.cli(['work', 'add-limit']);
  expect((await box.cli(['archive', '--force'])).stderr).toContain(
    'OpenSpec did not archive add-limit',
  );
  expect([JSON.parse(box.read('openspec/active.json')).change, box.exists('CHANGELOG.md')]).toEqual(
    ['add-limit', false],
  );
  expect((await box.cli(['archive', '--force', '--skip-specs'])).code).toBe(0);
  expect([box.exists(FOLDER), box.exists('openspec/specs/limits')]).toEqual([false, false]);
});

test('without the CLI, the install command is given and the rest still works', async () => {
  const box = sandbox(CHANGE);
  for (const args of [
    ['openspec', 'init'],
    ['archive', '--force'],
  ]) {
    expect((await box.cli(args)).stderr).toContain('npm install -g @fission-ai/openspec');
  }
  for (const args of [['work', 'add-limit'], ['checkpoint', 'x'], ['status']])
    expect((await box.cli(args)).code).toBe(0);
});

test('--section chooses where the changelog entry goes', async () => {
  const box = withOpenSpec(CHANGE);
  await box.cli(['archive', '--force', '--section', 'Security']);
  expect(box.read('CHANGELOG.md')).toContain('### Security\n\n- Add limit\n');
});
