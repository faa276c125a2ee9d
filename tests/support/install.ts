import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { expect } from 'vitest';
import { runClient } from './client.ts';
import { pluginRoot } from './sandbox.ts';

export const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, encoding: 'utf8' }).trim();

let settings = null;

/** The sandbox's npm installs from the packages that this checkout's own install cached. */
export function withNpm(box) {
  settings ??= ['cache', 'registry', 'cafile']
    .map((key) => [key, npm(pluginRoot, 'config', 'get', key)])
    .filter(([, value]) => value !== 'null');
  for (const [key, value] of [...settings, ['prefer_offline', 'true']])
    box.env[`npm_config_${key}`] = value;
  const lines = [...settings.map((pair) => pair.join('=')), 'prefer-offline=true', 'audit=false'];
  box.write({ '~/.npmrc': `${lines.join('\n')}\n` });
  return box;
}

/** The plugin as a fresh clone has it. */
export function copySource(target) {
  const isSource = (path) => !/\/(node_modules|\.git|\.claude-plugin\/types)$/.test(path);
  cpSync(pluginRoot, target, { recursive: true, filter: isSource });
  return target;
}

export async function manage(box, ...args) {
  const { code, stdout, stderr } = await runClient(box, ['plugin', ...args]);
  expect(code, stdout + stderr).toBe(0);
}

export const installFrom = (box, marketplace) =>
  manage(box, 'install', 'workflow', '--marketplace', marketplace);

/** Commits what is in `source`, and returns a marketplace that lists it by its git URL. */
export function release(box, source) {
  box.git('-C', source, 'init', '-q');
  box.git('-C', source, 'add', '-A');
  box.git('-C', source, 'commit', '-qm', 'release');
  const url = `file://${encodeURI(source)}`;
  box.write({
    '../market/.claude-plugin/marketplace.json': {
      name: 'workflow',
      owner: { name: 'Test' },
      plugins: [{ name: 'workflow', source: { source: 'url', url } }],
    },
  });
  return box.path('../market');
}

/** The client's record of the plugin, with its `installPath` and `version`. */
export const installed = (box) =>
  JSON.parse(box.read('~/.claude/plugins/installed_plugins.json')).plugins['workflow@workflow'][0];
