import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pluginRoot, sandbox } from './sandbox.ts';

const FIXTURES = join(pluginRoot, 'tests/fixtures/released');

/** A project whose plan, evidence, notes and configuration were written by version 0.1.0. */
export function releasedWork() {
  const box = sandbox();
  cpSync(join(FIXTURES, 'project'), box.project, { recursive: true });
  box.commit('chore: stored work');
  cpSync(join(FIXTURES, 'active.json'), box.path('.git/workflow/active.json'));
  return box;
}
