import { join } from 'node:path';
import { enabledPlugins, readClientFile } from '../../../client/plugins.ts';
import { readLayers } from '../../../config/layers.ts';
import { CONFIG_FILE, type LoadedConfig } from '../../../config/sources.ts';
import type { Watch } from '../../../io/cache.ts';
import type { Host } from '../../../io/host.ts';
import { isObject } from '../../../io/json.ts';
import { readFields } from './fields.ts';
import { readRuleFile, ruleFiles } from './files.ts';
import { weighed } from './priority.ts';
import type { GlobalSettings, Rule, RuleFields, RuleProblem } from './rule.ts';

export interface PlacedRule extends Rule {
  /** The plugin, or section of the configuration, in which its skill is looked for first. */
  home?: string;
  weight?: number;
}

export interface RuleLayers {
  /** Lowest first. */
  rules: PlacedRule[];
  /** Those of the rule files' settings that the person's configuration leaves open. */
  settings: GlobalSettings;
  /** The plugin behind each `namespace/`. */
  namespaces: Map<string, string>;
  /** Whether skills are ranked as well. */
  automatic: boolean;
  problems: RuleProblem[];
}

const at = (value: unknown, ...path: string[]): unknown =>
  path.reduce((parent, key) => (isObject(parent) ? parent[key] : undefined), value);

/** The configuration's faults are reported where it is loaded. */
const fieldsOf = (settings: unknown): RuleFields =>
  isObject(settings) ? readFields(settings, [], () => {}) : {};

/**
 * What one file contributes to the merged configuration, so that invalid and overridden values stay
 * out.
 */
function configuredIn(file: string, sections: unknown, { config }: LoadedConfig): PlacedRule[] {
  return Object.entries(config).flatMap(([home, { skills }]) =>
    Object.entries(skills).flatMap(([skill, merged]) => {
      const written = fieldsOf(at(sections, home, 'skills', skill));
      const fields = Object.entries(fieldsOf(merged)).filter(([field]) => field in written);
      return fields.length ? { skill, file, home, ...Object.fromEntries(fields) } : [];
    }),
  );
}

/**
 * Every rule outside front matter. Configuration overrides rule files, but a plugin's defaults of
 * either kind stay below everything that the person wrote.
 */
export function readRuleLayers(host: Host, watch: Watch): RuleLayers {
  const loaded = readLayers(host, watch);
  const plugins = enabledPlugins(host, watch).map(({ name, root }) => ({
    name,
    file: join(root, CONFIG_FILE),
  }));
  const personal = loaded.sources
    .filter((file) => !plugins.some((plugin) => plugin.file === file))
    .map((file) => ({ file, value: readClientFile(file) }));
  const sets = ruleFiles(host, watch).map(({ file, plugin }) => ({
    plugin,
    ...readRuleFile(file),
  }));
  const [shipped, own] = [
    sets.filter(({ plugin }) => plugin),
    sets.filter(({ plugin }) => !plugin),
  ];

  const layers: PlacedRule[][] = [
    ...shipped.map(({ rules, plugin }) => rules.map((rule) => ({ ...rule, home: plugin }))),
    ...plugins.map(({ name, file }) =>
      configuredIn(file, { [name]: readClientFile(file) }, loaded),
    ),
    ...own.map(({ rules }) => rules),
    ...personal.map(({ file, value }) => configuredIn(file, value, loaded)),
  ];
  const isConfigured = (option: string) =>
    personal.some(({ value }) =>
      [at(value, 'workflow', 'hooks'), value.customHooks].some(
        (hooks) => at(hooks, 'skillActivation', option) !== undefined,
      ),
    );
  const settings = own
    .flatMap((set) => Object.entries(set.settings))
    .filter(([option]) => !isConfigured(option));
  return {
    rules: layers.flatMap(weighed),
    settings: Object.fromEntries(settings),
    namespaces: new Map(shipped.map(({ namespace, plugin = '' }) => [namespace ?? plugin, plugin])),
    automatic: loaded.config.workflow.hooks.skillActivation.automatic,
    problems: sets.flatMap(({ problems }) => problems),
  };
}
