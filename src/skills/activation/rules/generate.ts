import { basename, join } from 'node:path';
import { readClientFile } from '../../../client/plugins.ts';
import { pluginSkills } from '../../../client/skills.ts';
import { Refusal } from '../../../io/errors.ts';
import { foldersUpFrom, isFolder, realPath, statOf } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { isObject, type JsonObject } from '../../../io/json.ts';
import { parseJsonc } from '../../../io/jsonc.ts';
import { withValueAt } from '../../../io/jsonc-edit.ts';
import { kebabCase } from '../../../io/text.ts';
import { compileTriggers } from './compile.ts';
import { RULES_FILE } from './files.ts';
import { frontMatterRule } from './front-matter.ts';
import { hasPromptTriggers, type RuleProblem, withoutBlanks } from './rule.ts';

interface GeneratedRule {
  type: string;
  enforcement: string;
  priority: string | number;
  description: string;
  promptTriggers: { keywords: string[]; intentPatterns: string[]; commands?: string[] };
}

export interface Generated {
  file: string;
  rules: { plugin?: JsonObject; skills: Record<string, GeneratedRule> };
  /** Skills with no triggers in their front matter. Ranking serves them. */
  withoutTriggers: string[];
  problems: RuleProblem[];
}

/** The nearest plugin or project. */
export function folderWithSkills({ cwd, claudeDir, projectDir }: Host): string {
  const marks = (folder: string) =>
    ['.claude-plugin', '.claude', '.git'].map((name) => join(folder, name));
  const isRoot = (folder: string) =>
    marks(folder).some((mark) => mark !== claudeDir && statOf(mark));
  return [...foldersUpFrom(cwd)].find(isRoot) ?? projectDir;
}

/** Rules from the front matter of the skills in a plugin's folder, or in a project's `.claude`. */
export function generateRules(folder: string, namespace?: string): Generated {
  if (!isFolder(folder))
    throw new Refusal(`${folder} is not a folder. Give --plugin the plugin's root.`);
  const manifest = readClientFile(join(folder, '.claude-plugin', 'plugin.json'));
  const isProject = !manifest.name && isFolder(join(folder, '.claude', 'skills'));
  const root = isProject ? join(folder, '.claude') : folder;
  const name =
    typeof manifest.name === 'string'
      ? manifest.name
      : kebabCase(basename(realPath(folder))) || 'plugin';
  const problems: RuleProblem[] = [];
  const found = pluginSkills({ name, root }, (file, message) => problems.push({ file, message }));
  const skills = found.filter(({ kind, modelInvocable }) => kind === 'skill' && modelInvocable);
  if (!skills.length) {
    throw new Refusal(
      `${join(root, 'skills')} holds no <name>/SKILL.md that the model may invoke. Name a plugin with --plugin.`,
    );
  }

  const generated: Generated['rules']['skills'] = {};
  const withoutTriggers: string[] = [];
  for (const skill of skills) {
    const short = skill.name.slice(name.length + 1);
    const rule = frontMatterRule({ ...skill, name: short }, problems);
    if (!rule || !(hasPromptTriggers(rule) || rule.commands?.length)) {
      withoutTriggers.push(short);
      continue;
    }
    const { keywords = [], commands, priority = 'medium' } = rule;
    const intentPatterns = compileTriggers(rule, problems).patterns?.map(({ text }) => text) ?? [];
    generated[short] = {
      type: [skill.frontMatter.type, skill.frontMatter.category].includes('guardrail')
        ? 'guardrail'
        : 'domain',
      enforcement: 'suggest',
      priority,
      description: skill.description,
      promptTriggers: { keywords, intentPatterns, ...(commands && { commands }) },
    };
  }
  const plugin = withoutBlanks({ name, version: manifest.version, namespace: namespace ?? name });
  const rules = { ...((!isProject || namespace) && { plugin }), skills: generated };
  return { file: join(root, 'skills', RULES_FILE), rules, withoutTriggers, problems };
}

/**
 * The rule file's text with the generated rules in it. Comments, other skills and other fields
 * stay, and so do triggers that were added by hand.
 */
export function withGeneratedRules(
  text: string,
  { file, rules }: Generated,
  namespace?: string,
): string {
  const old = parseJsonc(text, file);
  if (old === undefined) return `${text}${JSON.stringify(rules, null, 2)}\n`;
  if (!isObject(old) || (Object.keys(old).length && !isObject(old.skills))) {
    throw new Refusal(
      `${file} has no "skills" object to add to, so it was not changed. Merge the preview by hand.`,
    );
  }
  let result = text;
  const set = (path: (string | number)[], value: unknown) => {
    result = withValueAt(result, path, value, text);
  };
  function add(path: string[], present: unknown, wanted: unknown): void {
    if (present === undefined) set(path, wanted);
    else if (Array.isArray(present) && Array.isArray(wanted)) {
      for (const item of wanted) if (!present.includes(item)) set([...path, -1], item);
    } else if (isObject(present) && isObject(wanted)) {
      for (const [key, value] of Object.entries(wanted)) {
        add([...path, key], Object.hasOwn(present, key) ? present[key] : undefined, value);
      }
    }
  }
  add([], old, rules);
  if (namespace && isObject(old.plugin) && old.plugin.namespace !== namespace)
    set(['plugin', 'namespace'], namespace);
  return result;
}
