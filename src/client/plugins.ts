import { join, resolve } from 'node:path';
import type { Watch } from '../io/cache.ts';
import { isFile, isFolder, realPath } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { isObject, type JsonObject } from '../io/json.ts';
import { readJsonc } from '../io/jsonc.ts';
import { memo } from '../io/memo.ts';
import { allSettingsFiles } from './settings.ts';

export interface Plugin {
  name: string;
  root: string;
  /** What its marketplace says of it, which may name its skills and commands. */
  entry?: JsonObject;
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

/** A setting that maps names to values, as these files, lowest first, leave it. */
export const mergedSetting = (files: string[], key: string): JsonObject =>
  Object.assign({}, ...files.map((file) => objectAt(readClientFile(file), key)));

function pluginsFolder({ env, claudeDir }: Host): string {
  const moved = env.CLAUDE_CODE_PLUGIN_CACHE_DIR;
  if (!moved) return join(claudeDir, 'plugins');
  return resolve(moved.replace(/^~(?=$|[\\/])/, () => env.HOME ?? '~'));
}

/** The installed copies of each `plugin@marketplace`. */
export const installedPlugins = (host: Host, watch: Watch): JsonObject =>
  objectAt(readClientFile(watch(join(pluginsFolder(host), 'installed_plugins.json'))), 'plugins');

export const knownMarketplaces = (host: Host, watch: Watch): JsonObject =>
  readClientFile(watch(join(pluginsFolder(host), 'known_marketplaces.json')));

/** The plugins that a marketplace offers. `known` is its value in `knownMarketplaces`. */
export function entriesOf(host: Host, name: string, known: JsonObject, watch: Watch): JsonObject[] {
  const { installLocation } = known;
  const location =
    typeof installLocation === 'string' && installLocation
      ? installLocation
      : join(pluginsFolder(host), 'marketplaces', name);
  // A marketplace that was added by its URL is stored as the file alone.
  const file = isFile(location) ? location : join(location, '.claude-plugin', 'marketplace.json');
  const { plugins } = readClientFile(watch(file));
  return Array.isArray(plugins) ? plugins.filter(isObject) : [];
}

/** A marketplace that is a local folder runs its plugins in place, not from their installed copy. */
function rootInPlace(known: JsonObject, entry: JsonObject = {}): string | undefined {
  const { installLocation } = known;
  const isLocal = objectAt(known, 'source').source === 'directory';
  if (!isLocal || typeof installLocation !== 'string') return undefined;
  return typeof entry.source === 'string' ? resolve(installLocation, entry.source) : undefined;
}

/** The copy for this project, or else the one for all projects, or else any. */
function installedRoot(host: Host, installs: unknown): unknown {
  const copies = [installs].flat().filter(isObject);
  const isForThisProject = ({ projectPath }: JsonObject) =>
    typeof projectPath === 'string' && realPath(projectPath) === realPath(host.projectDir);
  const forAll = copies.find(({ projectPath }) => !projectPath);
  return (copies.find(isForThisProject) ?? forAll ?? copies[0])?.installPath;
}

/** The plugins that are on in this project, this one first. */
export function enabledPlugins(host: Host, watch: Watch = (path) => path): Plugin[] {
  const settings = allSettingsFiles(host, watch).map((file) => watch(file));
  const enabled = mergedSetting(settings, 'enabledPlugins');
  const marketplaces = knownMarketplaces(host, watch);
  const offers = new Map<string, JsonObject[]>();
  const plugins: Plugin[] = [{ name: 'workflow', root: host.pluginRoot }];

  for (const [id, installs] of Object.entries(installedPlugins(host, watch))) {
    const [name = id, marketplace = ''] = id.split('@');
    if (!enabled[id] || plugins.some((plugin) => plugin.name === name)) continue;
    const known = objectAt(marketplaces, marketplace);
    const entries = memo(offers, marketplace, () => entriesOf(host, marketplace, known, watch));
    const entry = entries.find((entry) => entry.name === name);
    const root = rootInPlace(known, entry) ?? installedRoot(host, installs);
    if (typeof root === 'string' && isFolder(watch(root))) plugins.push({ name, root, entry });
  }
  return plugins;
}
