import { join, resolve } from 'node:path';
import type { Watch } from '../io/cache.ts';
import { isFolder, realPath } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { isObject, type JsonObject } from '../io/json.ts';
import { readJsonc } from '../io/jsonc.ts';
import { settingsFiles } from './settings.ts';

export interface Plugin {
  name: string;
  root: string;
}

/** A file of the client's that is missing or broken lists nothing, for the client as for us. */
export function readClientFile(file: string): JsonObject {
  try {
    const value = readJsonc(file);
    return isObject(value) ? value : {};
  } catch {
    return {};
  }
}

const objectAt = (parent: JsonObject, key: string): JsonObject =>
  isObject(parent[key]) ? parent[key] : {};

/** A marketplace that is a local folder runs its plugins in place, not from their installed copy. */
function rootInPlace(name: string, marketplace: JsonObject, watch: Watch): string | undefined {
  const folder = marketplace.installLocation;
  if (objectAt(marketplace, 'source').source !== 'directory' || typeof folder !== 'string')
    return undefined;
  const { plugins } = readClientFile(watch(join(folder, '.claude-plugin', 'marketplace.json')));
  const entry = Array.isArray(plugins)
    ? plugins.filter(isObject).find((plugin) => plugin.name === name)
    : undefined;
  return typeof entry?.source === 'string' ? resolve(folder, entry.source) : undefined;
}

/** The plugins that are on in this project, this one first. */
export function enabledPlugins(host: Host, watch: Watch = (path) => path): Plugin[] {
  const read = (file: string) => readClientFile(watch(file));
  const enabled = Object.assign(
    {},
    ...settingsFiles(host).map((file) => objectAt(read(file), 'enabledPlugins')),
  );
  const installed = objectAt(
    read(join(host.claudeDir, 'plugins', 'installed_plugins.json')),
    'plugins',
  );
  const marketplaces = read(join(host.claudeDir, 'plugins', 'known_marketplaces.json'));
  const plugins: Plugin[] = [{ name: 'workflow', root: host.pluginRoot }];

  for (const [id, installs] of Object.entries(installed)) {
    const [name = id, marketplace = ''] = id.split('@');
    if (!enabled[id] || plugins.some((plugin) => plugin.name === name)) continue;
    const copies = [installs].flat().filter(isObject);
    const forThisProject = ({ projectPath }: JsonObject) =>
      typeof projectPath === 'string' && realPath(projectPath) === realPath(host.projectDir);
    const copy =
      copies.find(forThisProject) ?? copies.find(({ projectPath }) => !projectPath) ?? copies[0];
    const root = rootInPlace(name, objectAt(marketplaces, marketplace), watch) ?? copy?.installPath;
    if (typeof root === 'string' && isFolder(watch(root))) plugins.push({ name, root });
  }
  return plugins;
}
