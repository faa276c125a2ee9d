import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { sandbox, systemPath, testPackages } from './sandbox.ts';

export const FOLDER = 'openspec/changes/add-limit';
export const REQUIREMENT = '### Requirement: Limit\nThe API SHALL refuse the 101st request.\n';
export const SCENARIO =
  '\n#### Scenario: Over\n- **WHEN** a client is over\n- **THEN** the status is 429\n';
const PURPOSE = '## Purpose\nKeep one client from exhausting the API for all of the others.\n\n';

export const CHANGE = {
  [`${FOLDER}/proposal.md`]:
    '## Why\nOne client can exhaust the API, and then nobody else is served.\n\n## What Changes\n- A limit\n',
  [`${FOLDER}/tasks.md`]:
    '## 1. Limiter\n- [ ] 1.1 Add it\n  - check: `true`\n  - [~] 1.1.1 Nested\n* [X] 1.2 Done\n1. [] 1.3 Odd\n- [docs](a.md)\n',
  [`${FOLDER}/specs/limits/spec.md`]: `${PURPOSE}## ADDED Requirements\n${REQUIREMENT}${SCENARIO}`,
};

/** The same files under another folder. */
export const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

/** A sandbox with the real OpenSpec CLI on its PATH. */
export function withOpenSpec(files = {}) {
  const box = sandbox(files);
  Object.assign(box.env, {
    PATH: `${systemPath}:${join(testPackages, '.bin')}`,
    OPENSPEC_TELEMETRY: '0',
  });
  return box;
}

export const openspec = (box, ...args) =>
  JSON.parse(spawnSync('openspec', [...args, '--json'], { cwd: box.project, env: box.env }).stdout);

export async function expectSameCounts(box, [done, total]) {
  const { tasks } = (await box.cli(['status', '--json'])).json;
  expect(tasks).toMatchObject({ done, total });
  expect(openspec(box, 'list').changes).toMatchObject([
    { completedTasks: done, totalTasks: total },
  ]);
}
