import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openRun, runStep } from '../../../src/skills/authoring/factory/factory.ts';
import { STEPS } from '../../../src/skills/authoring/factory/progress.ts';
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

test('a run goes through the eight steps, printing the text of each', async () => {
  const box = workshop({}, {});
  const step = (name, ...args) => box.cli(['skill', 'step', name, 'deploy', ...args]);
  const factory = async (...args) =>
    (await box.cli(['skill', 'factory', 'deploy', '--json', ...args])).json;

  expect(await factory()).toMatchObject({
    next: 'research',
    instructions: expect.stringContaining('for this skill: deploy'),
  });
  box.write({ [NOTES]: 'Skip to content\nRun ship.\n' });
  await step('research');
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
  await step('validate-integration');
  expect((await step('validate-audit', '--verdict', 'complex')).code).toBe(0);

  const { next, steps } = await factory();
  expect(next).toBeNull();
  expect(steps.filter(({ status }) => status !== 'passed')).toEqual([
    { step: 'validate-runtime', status: 'skipped' },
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
  await expect(step('review-compliance', 'pass')).rejects.toThrow('decided in code');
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
