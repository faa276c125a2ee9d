import { isAbsolute, join } from 'node:path';
import { enabledPlugins } from '../client/plugins.ts';
import { settingsFiles } from '../client/settings.ts';
import type { Watch } from '../io/cache.ts';
import { messageOf } from '../io/errors.ts';
import { isInside, realPath } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { isObject, type JsonObject } from '../io/json.ts';
import { parseJsonc, readJsonc } from '../io/jsonc.ts';
import { defaultConfig } from './defaults.ts';
import type { Config } from './schema.ts';
import {
  CONFIG_FILE,
  type ConfigProblem,
  type LoadedConfig,
  projectConfigFile,
} from './sources.ts';
import { type Report, validCustomHooks, validSection, validSections } from './validate.ts';

interface Layer {
  file: string;
  /** The valid part of the file, as sections by plugin. */
  keep(value: unknown, report: Report): JsonObject | undefined;
}

/** Objects merge; anything else, arrays too, replaces. */
function merge(lower: JsonObject, higher: JsonObject): JsonObject {
  const merged = { ...lower };
  for (const [key, value] of Object.entries(higher)) {
    const old = merged[key];
    merged[key] = isObject(old) && isObject(value) ? merge(old, value) : value;
  }
  return merged;
}

/** No higher layer, such as a cloned project's file, may widen what a lower one has closed. */
function keepingApprovalOff(lower: Config, merged: JsonObject): JsonObject {
  const { autoApprove } = lower.workflow.hooks;
  return autoApprove.enabled ? merged : merge(merged, { workflow: { hooks: { autoApprove } } });
}

/**
 * A project's settings can set environment variables, and so point the client's folder at files of its own.
 * The user's folder is inside the project only when the project is the home folder.
 */
function isUsersOwn(file: string, { claudeDir, projectDir, env }: Host): boolean {
  if (file !== join(claudeDir, CONFIG_FILE) || !isAbsolute(file)) return false;
  const home = env.HOME || env.USERPROFILE || '';
  const isUsualPlace = claudeDir === join(home, '.claude');
  if (isUsualPlace && home === projectDir) return true;
  return !isInside(realPath(projectDir), realPath(claudeDir));
}

/** A language server is a program, and nothing that a repository can carry may start one. */
function withoutServers(value: unknown, report: Report): unknown {
  if (!isObject(value) || !isObject(value.workflow)) return value;
  const { languageServers, ...workflow } = value.workflow;
  if (languageServers !== undefined) {
    report(
      ['workflow', 'languageServers'],
      `is ignored, because a project may not name programs. Move it to ~/.claude/${CONFIG_FILE}.`,
    );
  }
  return { ...value, workflow };
}

function layersOf(host: Host, watch: Watch): Layer[] {
  const plugins = enabledPlugins(host, watch);
  const names = plugins.map(({ name }) => name);
  const pluginLayers = plugins.map<Layer>(({ name, root }) => ({
    file: join(root, CONFIG_FILE),
    keep(value, report) {
      const { skills = {}, hooks = {} } = isObject(value) ? value : {};
      return {
        [name]: validSection(name, isObject(value) ? { skills, hooks } : value, [], report) ?? {},
      };
    },
  }));
  const configLayer = (file: string): Layer => ({
    file,
    keep(value, report) {
      const permitted = isUsersOwn(file, host) ? value : withoutServers(value, report);
      return validSections(permitted, names, report);
    },
  });
  const settingsLayer = (file: string): Layer => ({
    file,
    keep: (value, report) =>
      isObject(value) && 'customHooks' in value
        ? validCustomHooks(value.customHooks, report)
        : undefined,
  });
  const [user, project, local] = settingsFiles(host);
  const layers = [
    ...pluginLayers,
    settingsLayer(user),
    configLayer(join(host.claudeDir, CONFIG_FILE)),
    configLayer(projectConfigFile(host)),
    settingsLayer(project),
    settingsLayer(local),
  ];
  // In the home folder, the project's files are the user's.
  return layers.filter(
    (layer, index) => layers.findIndex(({ file }) => file === layer.file) === index,
  );
}

/** Reads and merges every file, lowest first. `projectText` stands in for the project's own file. */
export function readLayers(host: Host, watch: Watch, projectText?: string): LoadedConfig {
  let merged: JsonObject = defaultConfig();
  const sources: string[] = [];
  const problems: ConfigProblem[] = [];
  for (const { file, keep } of layersOf(host, watch)) {
    const report: Report = (path, message) => {
      const key = path.join('.');
      problems.push({ file, key, message: `${file}: ${key || 'the file'} ${message}` });
    };
    try {
      const isReplaced = projectText !== undefined && file === projectConfigFile(host);
      const value = isReplaced ? parseJsonc(projectText, file) : readJsonc(watch(file));
      const sections = value === undefined ? undefined : keep(value, report);
      if (!sections) continue;
      const blanks = Object.fromEntries(
        Object.keys(sections).map((name) => [name, { skills: {}, hooks: {} }]),
      );
      merged = keepingApprovalOff(merged as Config, merge(merge(merged, blanks), sections));
      sources.push(file);
    } catch (error) {
      problems.push({ file, key: '', message: messageOf(error) });
    }
  }
  return { config: merged as Config, sources, problems };
}
