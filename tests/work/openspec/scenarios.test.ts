import { renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox } from '../../support/sandbox.ts';

const FOLDER = 'openspec/changes/add-limit';
const scenario = (title) =>
  `\n#### Scenario: ${title}\n- **WHEN** it is so\n- **THEN** it answers\n`;
const spec = (heading, ...titles) =>
  `## ${heading}\n### Requirement: Limit\nIt SHALL limit.\n${titles.map(scenario).join('')}`;

const change = (task, files = {}) =>
  sandbox({
    [`${FOLDER}/tasks.md`]: `- [x] 1.1 Add it${task}\n`,
    [`${FOLDER}/specs/limits/spec.md`]: spec('ADDED Requirements', 'Over the limit', 'The limit'),
    ...files,
  });
const traced = async (box) => (await box.cli(['trace', '--json'])).json;

test('scenarios are acceptance criteria, which a task verifies by title', async () => {
  expect(await traced(change(' (verifies: Over the limit)'))).toMatchObject({
    items: [{ id: 'over-the-limit', kind: 'acceptance', coveredBy: ['1.1'] }, { id: 'the-limit' }],
    uncovered: ['the-limit'],
  });
});

test('a scenario that the change only repeats needs no task', async () => {
  const box = change('', { 'openspec/specs/limits/spec.md': spec('Requirements', 'The limit') });
  expect((await traced(box)).uncovered).toEqual(['over-the-limit']);
});

test('a change that verifies one of its two scenarios is not archived', async () => {
  expect(await change(' (verifies: Over the limit)').cli(['archive'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('No task verifies the scenario "The limit"'),
  });
});

test.each([[['--spec', 'add-limit']], [[]]])(
  'an archived change reaches the pull request, given %j',
  async (flags) => {
    const box = change('', { 'openspec/changes/archive/.gitkeep': '' });
    renameSync(box.path(FOLDER), box.path('openspec/changes/archive/2026-01-02-add-limit'));
    box.commit('feat: limit');
    box.git('remote', 'add', 'origin', box.project);
    box.git('fetch', '-q', 'origin');
    const { stdout } = await box.cli(['publish', 'facts', '--base', 'main', ...flags]);
    expect(stdout).toContain('| 1.1 Add it | unproven |');
  },
);
