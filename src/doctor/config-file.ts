import { copyFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { defaultHooks } from '../config/defaults.ts';
import { readLayers } from '../config/layers.ts';
import type { HookName } from '../config/schema.ts';
import { projectConfigFile } from '../config/sources.ts';
import { lineEndOf } from '../io/encoding.ts';
import { Refusal } from '../io/errors.ts';
import { isFile, readText, rewriteText } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { isObject, type JsonObject } from '../io/json.ts';
import { parseJsonc, readJsonc } from '../io/jsonc.ts';
import { withMissingKeys } from '../io/jsonc-edit.ts';
import { readRules } from '../skills/activation/rules/read.ts';
import { toSkillSettings } from '../skills/activation/rules/rule.ts';

export interface ConfigChange {
  file: string;
  /** Key paths; none when nothing changed. */
  added: string[];
  /** The options that were written as defaults, and now win over each person's own settings. */
  overrides: string[];
  backups: string[];
  problems: string[];
}

/** Highest first. Rules in a skill's own folder travel with the skill, and stay. */
export const legacyFiles = (host: Host): string[] =>
  ['skills/skill-rules.json', 'skill-rules.json']
    .map((name) => join(host.projectDir, '.claude', name))
    .filter(isFile);

const unchanged = (host: Host): ConfigChange => ({
  file: projectConfigFile(host),
  added: [],
  overrides: [],
  backups: [],
  problems: [],
});

/** Frees `<file>.bak` by giving an older backup a number. */
function freshBackup(file: string): string {
  const backup = `${file}.bak`;
  let number = 1;
  while (isFile(`${backup}.${number}`)) number++;
  if (isFile(backup)) renameSync(backup, `${backup}.${number}`);
  return backup;
}

/** Leaves out what another file sets: the project's copy of a default would override a person's own choice. */
function defaultsToAdd(host: Host): JsonObject {
  const inEffect = readLayers(host, (path) => path).config.workflow.hooks;
  const hooks = Object.entries(defaultHooks).map(([hook, options]) => {
    const current: JsonObject = inEffect[hook as HookName];
    return [
      hook,
      Object.fromEntries(
        Object.entries(options).filter(
          ([key, value]) => JSON.stringify(current[key]) === JSON.stringify(value),
        ),
      ),
    ];
  });
  return { workflow: { skills: {}, hooks: Object.fromEntries(hooks) } };
}

/** A file that sets nothing. */
const OUTLINE = { workflow: { skills: {}, hooks: {} } };

/** Every key path that leads to a value. */
function settingsIn(value: unknown, path = ''): string[] {
  if (!isObject(value)) return [path];
  return Object.entries(value).flatMap(([key, inner]) =>
    settingsIn(inner, path ? `${path}.${key}` : key),
  );
}

/** Earlier additions win over later ones, those over `defaults`, and the file over all. */
function addToProjectFile(host: Host, additions: JsonObject[], defaults: JsonObject): ConfigChange {
  const file = projectConfigFile(host);
  const before = readText(file) ?? '';
  const value = parseJsonc(before, file);
  if (value !== undefined && !isObject(value))
    throw new Refusal(`${file} must hold an object. It was not changed.`);
  const lineEnd = lineEndOf(before);
  let text = value ? before : `${before}${before.trim() && lineEnd}{}${lineEnd}`;
  function add(wanted: JsonObject): string[] {
    const result = withMissingKeys(text, wanted);
    text = result.text;
    return result.added;
  }
  const chosen = additions.flatMap(add);
  const filledIn = add(defaults);
  const added = [...chosen, ...filledIn];
  const overrides = settingsIn(defaults).filter((setting) =>
    filledIn.some((path) => `${setting}.`.startsWith(`${path}.`)),
  );

  const backups = added.length > 0 && isFile(file) ? [freshBackup(file)] : [];
  for (const backup of backups) copyFileSync(file, backup);
  if (added.length > 0) rewriteText(file, () => text);
  return { file, added, overrides, backups, problems: [] };
}

/** Creates the project's file, or adds the defaults that it lacks. */
export const addDefaults = (host: Host): ConfigChange =>
  addToProjectFile(host, [], defaultsToAdd(host));

/** With the defaults, or with no setting at all. An existing file is left as it is. */
export function createProjectFile(host: Host, isMinimal = false): ConfigChange {
  if (isFile(projectConfigFile(host))) return unchanged(host);
  return isMinimal ? addToProjectFile(host, [OUTLINE], {}) : addDefaults(host);
}

/** Moves legacy rules into the project's file, and leaves each old file as a backup. */
export function migrateRules(host: Host, isMinimal = false): ConfigChange {
  const files = legacyFiles(host);
  if (files.length === 0) return unchanged(host);
  const sets = files.map((file) => readRules(readJsonc(file), file));
  const problems = sets.flatMap((set) => set.problems.map(({ message }) => message));
  if (problems.length > 0 && sets.some(({ rules }) => rules.length === 0))
    throw new Refusal(`Nothing was migrated. ${problems.join(' ')}`);
  const additions = sets.map(({ rules, settings }) => ({
    project: {
      skills: Object.fromEntries(rules.map((rule) => [rule.skill, toSkillSettings(rule)])),
    },
    ...(Object.keys(settings).length > 0 && { workflow: { hooks: { skillActivation: settings } } }),
  }));
  const change = addToProjectFile(host, additions, isMinimal ? {} : defaultsToAdd(host));
  for (const file of files) {
    const backup = freshBackup(file);
    renameSync(file, backup);
    change.backups.push(backup);
  }
  return { ...change, problems };
}
