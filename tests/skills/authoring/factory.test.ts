import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openRun } from '../../../src/skills/authoring/factory/factory.ts';
import { STEPS } from '../../../src/skills/authoring/factory/progress.ts';
import { runStep } from '../../../src/skills/authoring/factory/step.ts';
import { pluginRoot } from '../../support/sandbox.ts';
import { SKILL, skill, workshop } from './helpers.ts';

const NOTES = '.skill-factory/deploy/research/notes.md';
const PROMPTS = {
  '.claude/skills/deploy/evals/triggers.json': {
    should_trigger: ['deploy the service to staging'],
  },
};

/** A run that has come as far as the linter. */
async function atCompliance(text) {
  const box = workshop({ [SKILL]: text });
  const step = (name, verdict) => runStep(box.host(), name, 'deploy', verdict);
  openRun(box.host(), 'deploy', { research: false });
  await step('create');
  await step('review-content', 'pass');
  return { box, step };
}

test('each step has a command, and there are no others', () => {
  expect(readdirSync(join(pluginRoot, 'commands/skill')).sort()).toEqual(
    STEPS.map((step) => `${step}.md`).sort(),
  );
});

test('a run goes through its steps, each of which prints the next', async () => {
  const box = workshop({}, {});
  const step = (name, ...args) => box.cli(['skill', 'step', name, 'deploy', ...args]);
  const factory = async (...args) =>
    (await box.cli(['skill', 'factory', 'deploy', '--json', ...args])).json;

  expect(await factory()).toMatchObject({
    next: 'research',
    instructions: expect.stringContaining('for this skill: deploy'),
  });
  box.write({ [NOTES]: 'Skip to content\nRun ship.\n' });
  expect((await step('research')).stdout).toContain('Clean the research of: deploy');
  await step('format');
  expect(box.read(NOTES)).toBe('Run ship.\n');
  expect(box.git('status', '--porcelain')).toBe('');

  await box.cli(['skill', 'new', 'deploy']);
  expect(await step('create')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('placeholder'),
  });
  box.write({ [SKILL]: skill('allowed-tools: bash'), ...PROMPTS });
  await step('create');
  await step('review-content', '--verdict', 'pass');
  expect((await step('review-compliance')).stdout).toContain('1 fixed');
  expect((await step('validate-runtime')).stdout).toContain('No claude is on PATH');
  const input = JSON.stringify({ name: 'deploy', examples: ['ship it to staging'] });
  await box.cli(['skill', 'examples', 'set'], { input });
  await step('validate-integration');
  expect(await step('validate-audit', '--verdict', 'medium')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('costs the tokens'),
  });
  expect((await step('validate-trial', '--verdict', 'skip')).stdout).toMatch(
    /validate-audit +advised +the auditor has medium findings[\s\S]*The run is complete/,
  );

  const { next, steps } = await factory();
  expect(next).toBeNull();
  expect(steps.filter(({ status, remark }) => status !== 'passed' || remark)).toEqual([
    { step: 'validate-runtime', status: 'skipped' },
    { step: 'validate-audit', status: 'advised', remark: expect.any(String) },
    { step: 'validate-trial', status: 'skipped' },
  ]);
  await factory('--remove-research');
  expect([box.exists(NOTES), box.exists(SKILL)]).toEqual([false, true]);
});

test("research that exists skips the step, and the user's copy is not formatted", async () => {
  const box = workshop({ 'notes/notes.md': 'Copy\nFact.\n' });
  expect(openRun(box.host(), 'deploy', { research: box.path('notes') }).progress).toEqual({
    research: 'skipped',
  });
  await runStep(box.host(), 'format', 'deploy');
  expect([box.read(NOTES), box.read('notes/notes.md')]).toEqual(['Fact.\n', 'Copy\nFact.\n']);
});

test('a step waits for the one before it, and a verdict cannot stand in for a check', async () => {
  const { step } = await atCompliance(skill());
  await expect(step('validate-runtime')).rejects.toThrow('only after review-compliance');
  await expect(step('review-compliance', 'pass')).rejects.toThrow('takes no --verdict');
});

test('a step gets one re-run, then the run stops until it is retried', async () => {
  const { box, step } = await atCompliance(skill('', '[a](gone.md)'));
  expect((await step('review-compliance')).status).toBe('fixing');
  expect((await step('review-compliance')).status).toBe('stopped');
  box.write({ [SKILL]: skill() });
  await expect(step('review-compliance')).rejects.toThrow('--retry');
  expect(await box.cli(['skill', 'factory', 'deploy'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('is kept'),
  });
  await box.cli(['skill', 'factory', 'deploy', '--retry']);
  expect((await step('review-compliance')).status).toBe('passed');
});

test('a complex issue stops the run at once', async () => {
  const { step } = await atCompliance(skill('', 'x\n'.repeat(600)));
  expect((await step('review-compliance')).status).toBe('stopped');
});

test('a step runs by itself on a skill that has no run', async () => {
  const box = workshop({ [SKILL]: skill() });
  expect(await runStep(box.host(), 'review-compliance', SKILL)).toMatchObject({
    status: 'passed',
    recorded: false,
  });
  expect(box.exists('.skill-factory')).toBe(false);
});

test('format takes a path, but not the whole project', async () => {
  const box = workshop({ 'notes/a.md': 'Copy\nFact.\n', 'README.md': '<!-- mine -->\n' });
  await expect(runStep(box.host(), 'format', '.')).rejects.toThrow('whole project');
  await runStep(box.host(), 'format', './notes');
  expect([box.read('notes/a.md'), box.read('README.md')]).toEqual(['Fact.\n', '<!-- mine -->\n']);
});

test("format leaves reStructuredText alone, since it can't tell its code from clutter", async () => {
  const text = '.. code-block:: html\n\n   <script>\n   go()\n   </script>\n';
  const box = workshop({ 'notes/a.rst': text });
  await runStep(box.host(), 'format', './notes');
  expect(box.read('notes/a.rst')).toBe(text);
});

test('research that does not exist is not said to be removed', async () => {
  const { stdout } = await workshop().cli(['skill', 'factory', 'deplyo', '--remove-research']);
  expect(stdout).toBe('There is no research for deplyo.\n');
});

test('a damaged run and a name that leaves the folder are refused', async () => {
  const box = workshop({ '.skill-factory/deploy/run.json': '{"vers', 'research/keep.md': 'x' });
  expect(() => openRun(box.host(), 'deploy', {})).toThrow('--restart');
  expect(openRun(box.host(), 'deploy', { restart: true }).progress).toEqual({});
  expect((await box.cli(['skill', 'factory', '..', '--remove-research'])).code).toBe(2);
  expect(box.exists('research/keep.md')).toBe(true);
});

/** As the first release wrote it. */
function withOldRun(name) {
  const run = readFileSync(join(import.meta.dirname, 'fixtures', `run-v1-${name}.json`));
  return workshop({ [SKILL]: skill(), '.skill-factory/deploy/run.json': run });
}

test.each([
  ['halfway', 'review-compliance', 'waiting'],
  ['complete', null, 'skipped'],
])('a run of version 1 that was %s is taken up where it was', async (name, next, trial) => {
  const { json } = await withOldRun(name).cli(['skill', 'factory', 'deploy', '--json']);
  expect([json.next, json.steps.at(-1).status]).toEqual([next, trial]);
});

test('a second audit replaces the first', async () => {
  const box = withOldRun('complete');
  const statusAfter = async (verdict) => {
    await runStep(box.host(), 'validate-audit', 'deploy', verdict);
    return openRun(box.host(), 'deploy', {}).progress['validate-audit'];
  };
  expect([await statusAfter('complex'), await statusAfter('pass')]).toEqual(['advised', 'passed']);
});

test('a skill of a plugin that is not installed can be given examples during its run', async () => {
  const box = workshop({
    '.claude-plugin/plugin.json': { name: 'kit' },
    'skills/deploy/SKILL.md': skill(),
  });
  openRun(box.host(), 'deploy', { scope: 'plugin' });
  const input = JSON.stringify({ name: 'deploy', examples: ['ship it'] });
  const { json } = await box.cli(['skill', 'examples', 'set', '--json'], { input });
  expect(json.saved).toMatchObject([{ name: 'kit:deploy' }]);
});
