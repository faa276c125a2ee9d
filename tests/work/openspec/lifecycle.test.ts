import { expect, test } from 'vitest';
import {
  CHANGE,
  expectSameCounts,
  FOLDER,
  REQUIREMENT,
  SCENARIO,
  withOpenSpec,
} from '../../support/openspec.ts';
import { sandbox } from '../../support/sandbox.ts';

const TASKS = `${FOLDER}/tasks.md`;
const SPEC = `${FOLDER}/specs/limits/spec.md`;
const FINISHED = { ...CHANGE, [TASKS]: '- [x] 1.1 Add it\n' };
const UNMERGEABLE = { ...CHANGE, [SPEC]: `## MODIFIED Requirements\n${REQUIREMENT}${SCENARIO}` };
const pointerIn = (box) => JSON.parse(box.read('openspec/active.json'));

test('setting up, twice and with an update, adds only the openspec folder', async () => {
  const box = withOpenSpec();
  for (const verb of ['init', 'init', 'update'])
    expect((await box.cli(['openspec', verb])).code).toBe(0);
  expect(box.git('status', '--porcelain')).toBe('?? openspec/');
});

test('a new change is listed as a draft', async () => {
  const box = withOpenSpec({ 'openspec/config.yaml': 'schema: spec-driven\n' });
  await box.cli(['openspec', 'new', 'add-limit']);
  const { work } = (await box.cli(['list', '--json'])).json;
  expect(work).toMatchObject([{ name: 'add-limit', status: 'draft' }]);
});

test('a sound change validates', async () => {
  expect((await withOpenSpec(CHANGE).cli(['openspec', 'validate', 'add-limit'])).code).toBe(0);
});

test('a requirement without a scenario does not validate', async () => {
  const box = withOpenSpec({ ...CHANGE, [SPEC]: `## ADDED Requirements\n${REQUIREMENT}` });
  expect(await box.cli(['openspec', 'validate'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('scenario'),
  });
});

test('choosing a change writes active.json', async () => {
  const box = sandbox(CHANGE);
  await box.cli(['work', 'add-limit']);
  const time = expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
  expect(pointerIn(box)).toMatchObject({
    change: 'add-limit',
    started: time,
    lastCheckpoint: time,
  });
});

test('we count as OpenSpec does, also after a tick', async () => {
  const box = withOpenSpec(CHANGE);
  await box.cli(['task', 'done', '1.1']);
  await expectSameCounts(box, [2, 4]);
});

test('any one character in a box is open, as it is for OpenSpec', async () => {
  const marks = '- [x] a\n- [?] b\n- [P] c\n- [1] d\n- [ é ] e\n- [WIP] no\n- [A](link)\n';
  await expectSameCounts(withOpenSpec({ ...CHANGE, [TASKS]: marks }), [1, 5]);
});

test('a checkpoint goes in design.md, and its time in active.json', async () => {
  const box = sandbox(CHANGE);
  await box.cli(['work', 'add-limit']);
  const { checkpoint } = (await box.cli(['checkpoint', 'Completed: the bucket', '--json'])).json;
  expect(box.read(`${FOLDER}/design.md`)).toContain(`### Checkpoint: ${checkpoint.time}`);
  expect(pointerIn(box).lastCheckpoint).toBe(checkpoint.time);
});

test.each([
  ['an open task', '- [ ] 1.2 Open', '1.2 open'],
  ['an unknown mark', '- [?] 1.2 Unsure', '1.2 open'],
  ['a dropped task without a tick', '- [ ] ~~1.2 Later~~', 'tasks.md:2: - [ ] ~~1.2 Later~~'],
  ['an optional task', '- [ ]* 1.2 Extra', 'OpenSpec counts 1 task as unfinished'],
  ['a box in a code block', '```\n- [ ] Example\n```', 'tasks.md:3: - [ ] Example'],
])('%s stops archiving', async (_, line, message) => {
  const box = withOpenSpec({ ...CHANGE, [TASKS]: `- [x] 1.1 Add it\n${line}\n` });
  const refusal = { code: 1, stdout: expect.stringContaining(message) };
  expect(await box.cli(['archive'])).toMatchObject(refusal);
  expect(box.exists(FOLDER)).toBe(true);
});

test('--force archives what OpenSpec counts as unfinished', async () => {
  const box = withOpenSpec({ ...CHANGE, [TASKS]: '- [x] a\n- [ ] ~~b~~\n' });
  await box.cli(['archive', '--force']);
  expect(box.exists(FOLDER)).toBe(false);
});

test('archiving merges the specs', async () => {
  const box = withOpenSpec(FINISHED);
  expect(await box.cli(['archive', '--json'])).toMatchObject({ code: 0, json: { problems: [] } });
  expect(box.read('openspec/specs/limits/spec.md')).toContain('SHALL refuse');
});

test('archiving takes the evidence along', async () => {
  const box = withOpenSpec({ ...CHANGE, [TASKS]: '- [ ] 1.1 Add it\n' });
  await box.cli(['task', 'done', '1.1']);
  const { path } = (await box.cli(['archive', '--json'])).json;
  expect(box.exists(`${path}/evidence/1.1.json`)).toBe(true);
});

test('archiving adds the entry to the changelog', async () => {
  const box = withOpenSpec({
    ...FINISHED,
    'CHANGELOG.md': '# Changelog\n\n## [1.0.0]\n\n- First\n',
  });
  await box.cli(['archive', '--changelog', 'Limit `$(requests)`']);
  expect(box.read('CHANGELOG.md')).toBe(
    '# Changelog\n\n## [Unreleased]\n\n### Added\n\n- Limit `$(requests)`\n\n## [1.0.0]\n\n- First\n',
  );
});

test('archiving clears the active change', async () => {
  const box = withOpenSpec({ ...FINISHED, 'openspec/active.json': { change: 'add-limit' } });
  await box.cli(['archive']);
  expect(pointerIn(box)).toEqual({});
});

test('a failed archive leaves the change active and the changelog unwritten', async () => {
  const box = withOpenSpec(UNMERGEABLE);
  await box.cli(['work', 'add-limit']);
  const { stderr } = await box.cli(['archive', '--force']);
  expect(stderr).toContain('OpenSpec did not archive add-limit');
  expect([pointerIn(box).change, box.exists('CHANGELOG.md')]).toEqual(['add-limit', false]);
});

test('--skip-specs leaves the specs alone', async () => {
  const box = withOpenSpec(UNMERGEABLE);
  expect((await box.cli(['archive', '--force', '--skip-specs'])).code).toBe(0);
  expect([box.exists(FOLDER), box.exists('openspec/specs/limits')]).toEqual([false, false]);
});

test.each([
  ['openspec', 'init'],
  ['archive', '--force'],
])('without the CLI, %s %s gives the install command', async (...args) => {
  expect((await sandbox(CHANGE).cli(args)).stderr).toContain('npm install -g @fission-ai/openspec');
});

test.each([['work', 'add-limit'], ['checkpoint', 'x'], ['status']])(
  'without the CLI, %s still works',
  async (...args) => expect((await sandbox(CHANGE).cli(args)).code).toBe(0),
);

test('--section chooses where the changelog entry goes', async () => {
  const box = withOpenSpec(CHANGE);
  await box.cli(['archive', '--force', '--section', 'Security']);
  expect(box.read('CHANGELOG.md')).toContain('### Security\n\n- Add limit\n');
});
