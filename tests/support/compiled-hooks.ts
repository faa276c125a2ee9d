import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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
  for (const entry of new Set([...wiring.match(/(?<=set -- )[\w-]+/g), 'status'])) {
    writeFileSync(join(folder, `${entry}.wanted`), '');
    spawnSync('sh', [join(root, 'hooks/launch.sh'), entry], { cwd: data, env, input: '' });
  }
  process.env.COMPILED_HOOKS = folder;
  return () => rmSync(data, { recursive: true, force: true });
}

/** Gives a data folder the compiled hooks, as it has them from a user's second conversation on. */
export function addCompiledHooks(data) {
  const shared = process.env.COMPILED_HOOKS;
  // Copies, not links, since some tests damage every file in their data folder.
  if (shared) cpSync(shared, join(data, 'compiled'), { recursive: true, preserveTimestamps: true });
}
