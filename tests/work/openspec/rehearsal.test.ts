import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sandbox, systemPath, testPackages } from '../../support/sandbox.ts';

const MANAGED = '<!-- OPENSPEC:START -->\nOld advice\n<!-- OPENSPEC:END -->\n';
const OLDER = {
  'CLAUDE.md': `${MANAGED}\nOur own rules\n`,
  'README.md': 'About OpenSpec',
  'openspec/AGENTS.md': 'Old advice',
  'openspec/project.md': 'Our project',
  '.cursor/commands/openspec-apply.md': MANAGED,
};

function project(files) {
  const box = sandbox(files);
  box.env.PATH = `${systemPath}:${join(testPackages, '.bin')}`;
  return box;
}

test('init lists what it would take from an older project, and changes nothing', async () => {
  const box = project(OLDER);
  const { code, json } = await box.cli(['openspec', 'init', '--json']);

  expect([code, box.git('status', '--porcelain')]).toEqual([1, '']);
  expect(json).toMatchObject({
    removed: ['openspec/AGENTS.md', '.cursor/commands/openspec-apply.md'],
    edited: ['CLAUDE.md'],
  });
});

test('init --force cleans up', async () => {
  const box = project(OLDER);
  await box.cli(['openspec', 'init', '--force']);
  expect(box.exists('openspec/AGENTS.md')).toBe(false);
});

test("update lists another tool's files that it would move", async () => {
  const skill = '.kimi/skills/openspec-explore/SKILL.md';
  const box = project({ 'openspec/config.yaml': 'schema: spec-driven\n', [skill]: 'Old' });
  const { json } = await box.cli(['openspec', 'update', '--json']);
  expect([json.removed, box.exists(skill)]).toEqual([[skill], true]);
});
