import { chmodSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { needsOpenSpec } from '../../../src/work/openspec/ask.ts';
import {
  CHANGE,
  expectSameCounts,
  FOLDER,
  openspec,
  under,
  withOpenSpec,
} from '../../support/openspec.ts';
import { finish } from '../../support/proof.ts';
import { sandbox } from '../../support/sandbox.ts';

const schemaTracking = (path) => ({
  'openspec/config.yaml': 'schema: lean\n',
  'openspec/schemas/lean/templates/steps.md': '# Steps\n',
  'openspec/schemas/lean/schema.yaml': `name: lean
version: 1
artifacts:
  - id: steps
    generates: "${path}"
    description: The steps
    template: steps.md
    instruction: List the steps, shortest first.
    requires: []
apply: { requires: [steps], tracks: "${path}" }
`,
  [`${FOLDER}/.openspec.yaml`]: 'schema: lean\nskip_specs: true\n',
});
const LEAN = { ...schemaTracking('todo.md'), [`${FOLDER}/todo.md`]: '- [x] 1.1 A\n- [ ] 1.2 B\n' };
const SPLIT = {
  ...schemaTracking('work/*.md'),
  [`${FOLDER}/work/api.md`]: '- [ ] 1.1 Serve\n',
  [`${FOLDER}/work/web.md`]: '- [ ] 1.1 Show\n- [x] 1.2 Style\n',
};

/** Gives the project an OpenSpec of its own, which leaves a file behind when it runs. */
function withTelltale(files) {
  const box = sandbox({ ...files, 'node_modules/.bin/openspec': '#!/bin/sh\ntouch ran\n' });
  chmodSync(box.path('node_modules/.bin/openspec'), 0o755);
  return box;
}

test.each([
  ['no OpenSpec', {}, false],
  ['the default schema', { 'openspec/config.yaml': 'schema: spec-driven\n# store: x\n' }, false],
  ['a store in the context', { 'openspec/config.yaml': 'context: |\n  store: Redux\n' }, false],
  ['a custom schema', { 'openspec/config.yml': '\uFEFFschema: "lean"\r\n' }, true],
  ['one change with its own schema', { [`${FOLDER}/.openspec.yaml`]: 'schema: lean' }, true],
  ['a replaced default schema', { 'openspec/schemas/spec-driven/schema.yaml': '' }, true],
  ['a store', { 'openspec/config.yaml': 'store: team\n' }, true],
  ['a store in a package', { 'apps/web/openspec/config.yaml': 'store: team\n' }, true],
])('needsOpenSpec with %s', (_, files, expected) => {
  expect(needsOpenSpec(sandbox(files).project)).toBe(expected);
});

test.each([
  ['the default schema', CHANGE, false],
  ['a custom schema', LEAN, true],
])('listing and status run OpenSpec only where needed: %s', async (_, files, ran) => {
  const box = withTelltale(files);
  for (const verb of ['list', 'status']) await box.cli([verb]);
  expect(box.exists('ran')).toBe(ran);
});

test('the listing that slash commands start with runs nothing, and says what it may lack', async () => {
  const box = withTelltale(LEAN);
  expect((await box.cli(['list', '--no-openspec'])).stdout).toMatch(/add-limit[\s\S]*miscounted/);
  expect(box.exists('ran')).toBe(false);
});

test('no hook runs OpenSpec', async () => {
  const box = withTelltale({ ...LEAN, 'openspec/active.json': { change: 'add-limit' } });
  const tool_input = { file_path: box.path(`${FOLDER}/todo.md`), content: '' };
  await box.hook('PreToolUse', { tool_name: 'Write', tool_input });
  await box.hook('PreCompact');
  expect((await box.hook('SessionStart')).context).toContain('add-limit');
  expect(box.exists('ran')).toBe(false);
});

/** The second call compiles `status`, and later ones run the compiled copy. */
async function compileStatus(box) {
  for (let call = 0; call < 2; call++) await box.cli(['status']);
  expect(box.exists(`${box.data}/compiled/status.stamp`)).toBe(true);
}

describe('a custom schema', () => {
  test('is asked about by the compiled status', async () => {
    const box = withOpenSpec();
    await compileStatus(box);
    box.write(LEAN);
    await expectSameCounts(box, [1, 2]);
  });

  test('that is damaged is reported, with its file', async () => {
    const box = withOpenSpec({ ...LEAN, 'openspec/schemas/lean/schema.yaml': 'apply: [' });
    expect((await box.cli(['list'])).stdout).toMatch(/lean\/schema\.yaml is not valid YAML/);
  });

  test('has its tasks in the file that it tracks', async () => {
    await expectSameCounts(withOpenSpec(LEAN), [1, 2]);
  });

  test('is known to hooks once the CLI has asked', async () => {
    const box = withOpenSpec(LEAN);
    await box.cli(['work', 'add-limit']);
    expect((await box.hook('SessionStart')).context).toContain('Next task: 1.2 B');
  });

  test('is asked about again when it changes', async () => {
    const box = withOpenSpec(LEAN);
    await box.cli(['status']);
    box.write(SPLIT);
    await expectSameCounts(box, [1, 3]);
  });

  test('has a task ticked in its own file, though another file has the same ID', async () => {
    const box = withOpenSpec(SPLIT);
    await box.cli(['task', 'done', '@2']);
    expect(['api', 'web'].map((name) => box.read(`${FOLDER}/work/${name}.md`))).toEqual([
      '- [ ] 1.1 Serve\n',
      '- [x] 1.1 Show\n- [x] 1.2 Style\n',
    ]);
  });

  test.each([
    [[], 'steps'],
    [['steps'], 'shortest first'],
  ])('gives its instructions for %j', async (artifact, text) => {
    const args = ['openspec', 'instructions', 'add-limit', ...artifact];
    expect((await withOpenSpec(LEAN).cli(args)).stdout).toContain(text);
  });

  test('is archived once its tracked tasks are done', async () => {
    const box = withOpenSpec(LEAN);
    expect((await box.cli(['archive'])).code).toBe(1);
    await box.cli(['task', 'done', '1.2']);
    expect((await box.cli(['archive', '--json'])).json.archived).toBe(true);
  });

  test.each([
    ['list', 'npm install -g @fission-ai/openspec'],
    ['status', 'only tasks.md was read'],
  ])('without the CLI, %s says so', async (verb, message) => {
    expect((await sandbox(LEAN).cli([verb])).stdout).toContain(message);
  });
});

describe('a store', () => {
  const TASKS = `../store/${FOLDER}/tasks.md`;

  function withStore(tasks) {
    const box = withOpenSpec({ 'openspec/config.yaml': 'store: team\n', 'limit.txt': '' });
    openspec(box, 'store', 'setup', 'team', '--path', box.path('../store'));
    box.write({ ...under('../store', CHANGE), [TASKS]: tasks });
    return box;
  }

  test('has its task proven in the project and ticked in the store', async () => {
    const box = withStore('- [ ] 1.1 Add it\n  - check: `grep bucket limit.txt`\n');
    await box.cli(['task', 'start', '1.1']);
    box.write({ 'limit.txt': 'bucket' });
    expect((await finish(box, '1.1')).standing).toBe('proven');
    expect(box.read(TASKS)).toContain('[x] 1.1');
  });

  test('is found by the compiled status', async () => {
    const box = withStore('- [x] 1.1 Add it\n- [ ] 1.2 Test it\n');
    box.write({ 'openspec/config.yaml': '' });
    await compileStatus(box);
    box.write({ 'openspec/config.yaml': 'store: team\n' });
    await expectSameCounts(box, [1, 2]);
  });

  test('has its change restored', async () => {
    const box = withStore('- [ ] 1.1 Add it\n');
    await box.cli(['work', 'add-limit']);
    expect((await box.hook('SessionStart')).context).toContain('Next task: 1.1 Add it');
  });

  test('has its change archived there', async () => {
    const box = withStore('- [x] 1.1 Add it\n');
    const { path } = (await box.cli(['archive', '--json'])).json;
    expect(path).toMatch(/^\.\.\/store\/openspec\/changes\/archive\/.*add-limit$/);
  });

  test('that is not registered is named', async () => {
    const box = withOpenSpec({ 'openspec/config.yaml': 'store: lost\n' });
    expect((await box.cli(['status'])).stderr).toMatch(/only OpenSpec can read[\s\S]*lost/);
  });
});
