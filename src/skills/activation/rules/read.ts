import { basename, dirname } from 'node:path';
import { isComment, isObject, type JsonObject } from '../../../io/json.ts';
import { clip } from '../../../io/text.ts';
import {
  addFields,
  amount,
  isRuleKey,
  plainKey,
  priorityWord,
  type Report,
  readFields,
  readValue,
} from './fields.ts';
import type { GlobalSettings, Rule, RuleFields, RuleProblem } from './rule.ts';

export interface RuleSet {
  /** One for each name. */
  rules: Rule[];
  settings: GlobalSettings;
  /** What a plugin's file calls the plugin in `namespace/name`. */
  namespace?: string;
  problems: RuleProblem[];
}

type Entry = [skill: string, rule: unknown, path: string[]];

const COLLECTIONS = ['skills', 'rules', 'activationrules', 'skillrules', 'guardrails', 'overrides'];
const TRIGGERS = ['triggers', 'prompttriggers', 'filetriggers', 'keywords'];
const SETTINGS = ['global', 'globalsettings', 'settings', 'config', 'defaults'];
const ABOUT_THE_FILE = [
  'version',
  'description',
  'name',
  'plugin',
  'notes',
  'meta',
  'metadata',
  'disabled',
  'agents',
];
const EXPECTED = 'Expected {"skills": {"<name>": {"promptTriggers": {"keywords": ["…"]}}}}.';

const entriesOf = (value: unknown) =>
  isObject(value) ? Object.entries(value).filter(([key]) => !isComment(key)) : [];
const under = (value: unknown, keys: string[]) =>
  entriesOf(value).filter(([key]) => keys.includes(plainKey(key)));
const isFilled = (value: unknown) =>
  typeof value === 'object' && value !== null && Object.keys(value).length > 0;

/** A map of names, or a list of rules that name their skills. */
function entriesIn(collection: unknown, path: string[], report: Report): Entry[] {
  if (!Array.isArray(collection)) {
    if (!isObject(collection)) report(path, `must be an object or a list. ${EXPECTED}`);
    return entriesOf(collection)
      .filter(([name]) => name !== 'disabled')
      .map(([name, rule]) => [name, rule, [...path, name]]);
  }
  return collection.flatMap((rule, index) => {
    const here = [...path, String(index)];
    const [names] = ['skill', 'skills', 'skillname', 'name', 'id'].flatMap((key) =>
      under(rule, [key]),
    );
    const skills = [names?.[1]].flat().filter((name) => typeof name === 'string');
    if (!skills.length) report(here, 'names no skill. Give it a "skill".');
    return skills.map((skill): Entry => [skill, rule, here]);
  });
}

function entriesOfFile(value: unknown, file: string, report: Report): Entry[] {
  if (!isObject(value)) return entriesIn(value, [], report);
  // In a bare map, one of these words may be a skill's name.
  const collections = COLLECTIONS.flatMap((key) => under(value, [key])).filter(
    ([key, held]) => key === 'skills' || !under(held, TRIGGERS).length,
  );
  if (collections.length)
    return collections.flatMap(([key, collection]) => entriesIn(collection, [key], report));
  // In a skill's own folder, the file may be just that skill's rule.
  if (under(value, TRIGGERS).length) {
    const name = value.skill ?? value.name;
    return [[typeof name === 'string' ? name : basename(dirname(file)), value, []]];
  }
  const isRule = (key: string, rule: unknown) =>
    entriesOf(rule).some(([field, held]) => isRuleKey(field) && isFilled(held)) ||
    (isFilled(rule) && ![...SETTINGS, ...ABOUT_THE_FILE].includes(plainKey(key)));
  return entriesOf(value).flatMap(([key, rule]): Entry[] =>
    isRule(key, rule) ? [[key, rule, [key]]] : [],
  );
}

function fieldsOfEntry([, rule, path]: Entry, report: Report): RuleFields | undefined {
  if (typeof rule === 'boolean') return { enabled: rule };
  const object = Array.isArray(rule) ? { keywords: rule } : rule;
  if (!isObject(object)) return void report(path, `must be an object. ${EXPECTED}`);
  const fields = readFields(object, path, report);
  const givesNothing = (key: string) => !isFilled(readFields({ [key]: object[key] }, [], () => {}));
  const unread = entriesOf(object).find(([key, held]) => isFilled(held) && givesNothing(key));
  if (unread && !Object.values(fields).some(Array.isArray)) {
    report(path, `has no trigger that can be read (it has "${clip(unread[0], 40)}"). ${EXPECTED}`);
  }
  return Object.keys(fields).length ? fields : undefined;
}

function settingsIn(value: JsonObject, report: Report): GlobalSettings {
  const settings: JsonObject = {};
  for (const [group, holder] of [['', value] as const, ...under(value, SETTINGS)]) {
    const read = (name: keyof GlobalSettings, kind: typeof amount, keys: string[]) => {
      for (const [key, held] of under(holder, keys)) {
        const result = readValue(kind, held, group ? [group, key] : [key], report);
        if (result !== undefined) settings[name] = result;
      }
    };
    read('maxSkillsPerPrompt', amount, [
      'maxskillsperprompt',
      'maxconcurrent',
      'maxconcurrentskills',
    ]);
    read('priorityThreshold', priorityWord, ['prioritythreshold']);
  }
  return settings;
}

function disabledIn({ disabled, overrides }: JsonObject, report: Report): Entry[] {
  return [disabled, isObject(overrides) ? overrides.disabled : undefined].flatMap((names) => {
    if (Array.isArray(names) && names.every((name) => typeof name === 'string')) {
      return names.map((name): Entry => [name, false, ['disabled']]);
    }
    if (names !== undefined) report(['disabled'], 'must be a list of skill names.');
    return [];
  });
}

/**
 * Turns a parsed skill-rules.json of any known shape into rules. What cannot be read is named, and
 * the rest kept.
 */
export function readRules(value: unknown, file: string): RuleSet {
  const problems: RuleProblem[] = [];
  const report: Report = (path, message) =>
    void problems.push({ file, message: `${file}: ${path.join('.') || 'the file'} ${message}` });
  if (value === undefined) return { rules: [], settings: {}, problems };

  const top = isObject(value) ? value : {};
  const rules = new Map<string, Rule>();
  for (const entry of [...entriesOfFile(value, file, report), ...disabledIn(top, report)]) {
    const [skill, , [collection]] = entry;
    const fields = fieldsOfEntry(entry, report);
    const old = rules.get(skill) ?? { skill, file };
    if (fields)
      rules.set(skill, collection === 'overrides' ? { ...old, ...fields } : addFields(old, fields));
  }
  const settings = settingsIn(top, report);
  const isKnownShape = under(top, [...COLLECTIONS, 'disabled', 'global']).length > 0;
  const saysSomething = entriesOf(top).some(([key]) => key !== 'version');
  if (
    !rules.size &&
    !problems.length &&
    !isKnownShape &&
    saysSomething &&
    !Object.keys(settings).length
  ) {
    report([], `holds no rules in a known shape. ${EXPECTED}`);
  }
  const namespace = isObject(top.plugin) ? (top.plugin.namespace ?? top.plugin.name) : undefined;
  return {
    rules: [...rules.values()],
    settings,
    ...(typeof namespace === 'string' && { namespace }),
    problems,
  };
}
