import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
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

/**
 * A run that version 0.2.0 left halfway, with P1.3 in hand. Its own CLI wrote every file.
 * `history.txt` is the repository as `git fast-export` prints it, and `state` is `.git/workflow`.
 */
export function halfwayRun() {
  const fixtures = `${FIXTURES}-0.2.0`;
  const box = sandbox({}, { branch: false });
  box.git('init', '-q', '-b', 'feat/till');
  const input = readFileSync(join(fixtures, 'history.txt'));
  execFileSync('git', ['fast-import', '--quiet'], { cwd: box.project, env: box.env, input });
  box.git('reset', '-q', '--hard');
  cpSync(join(fixtures, 'uncommitted'), box.project, { recursive: true });
  cpSync(join(fixtures, 'state'), box.path('.git/workflow'), { recursive: true });
  return box;
}
