import { spawnSync } from 'node:child_process';
import {
  linkSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const root = resolve(import.meta.dirname, '../..');

/** Vitest's global set-up. It compiles the hooks once, which each sandbox would otherwise do for itself. */
export function setup() {
  const data = mkdtempSync(join(tmpdir(), 'workflow-compiled-'));
  const folder = join(data, 'compiled');
  mkdirSync(folder);
  const wiring = readFileSync(join(root, 'hooks/hooks.json'), 'utf8');
  const env = {
    PATH: process.env.PATH,
    HOME: data,
    CLAUDE_PLUGIN_ROOT: root,
    CLAUDE_PLUGIN_DATA: data,
  };
  for (const entry of new Set([...wiring.match(/(?<=set -- )[\w-]+/g), 'status', 'cli'])) {
    writeFileSync(join(folder, `${entry}.wanted`), '');
    spawnSync('sh', [join(root, 'hooks/launch.sh'), entry], { cwd: data, env, input: '' });
  }
  process.env.COMPILED_HOOKS = folder;
  const sizes = () => readdirSync(folder).map((name) => statSync(join(folder, name)).size);
  const before = sizes().join();
  return () => {
    const isIntact = sizes().join() === before;
    rmSync(data, { recursive: true, force: true });
    // Nothing else would show it: the hooks recover, and all later tests are only slower.
    if (!isIntact) throw new Error('A test wrote to the compiled hooks that all tests share.');
  };
}

/**
 * Gives a data folder the compiled hooks, as it has them from a user's second conversation on.
 * They are links to files that all tests share, so a test that damages one must not have them.
 */
export function addCompiledHooks(data) {
  const shared = process.env.COMPILED_HOOKS;
  if (!shared) return;
  mkdirSync(join(data, 'compiled'), { recursive: true });
  for (const name of readdirSync(shared))
    linkSync(join(shared, name), join(data, 'compiled', name));
}
