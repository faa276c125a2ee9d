import { switchValue } from '../../../io/env.ts';
import { isComment, isObject, type JsonObject } from '../../../io/json.ts';
import { clip, nearest } from '../../../io/text.ts';
import type { Enforcement, PriorityWord, RuleFields } from './rule.ts';

/** Says what is wrong at a key path. The value is then left out. */
export type Report = (path: string[], message: string) => void;

interface Kind {
  expected: string;
  /** Undefined for a value of another kind. */
  read(value: unknown): unknown;
}

const PRIORITIES: PriorityWord[] = ['critical', 'high', 'medium', 'low'];
const ENFORCEMENTS: Enforcement[] = ['suggest', 'warn', 'block'];

const word = (value: unknown) => (typeof value === 'string' ? value.trim().toLowerCase() : '');
const number = (value: unknown) =>
  /^-?\d+(\.\d+)?$/.test(String(value)) ? Number(value) : undefined;

const text: Kind = {
  expected: 'text',
  read: (value) => (typeof value === 'string' ? value : undefined),
};
const flag: Kind = { expected: 'true or false', read: (value) => switchValue(String(value)) };
const list: Kind = {
  expected: 'a list of strings',
  read(value) {
    const items = [value].flat();
    if (!items.every((item) => typeof item === 'string' || typeof item === 'number'))
      return undefined;
    return items.map(String).filter((item) => item.trim());
  },
};
export const amount: Kind = {
  expected: 'a whole number',
  read: (value) => (/^\d{1,6}$/.test(String(value)) ? Number(value) : undefined),
};
export const priorityWord: Kind = {
  expected: 'critical, high, medium or low',
  read: (value) => PRIORITIES.find((known) => known === word(value).replace('normal', 'medium')),
};
const priority: Kind = {
  expected: 'critical, high, medium, low or a number',
  read: (value) => priorityWord.read(value) ?? number(value),
};
const enforcement: Kind = {
  expected: 'suggest, warn or block',
  read: (value) =>
    ENFORCEMENTS.find((known) => known === word(value).replace(/^required?$/, 'warn')),
};

/** Each field, with the other names that people give it. */
const FIELDS: Record<keyof RuleFields, [Kind, ...spellings: string[]]> = {
  enabled: [flag],
  autoActivate: [flag],
  description: [text, 'hint'],
  type: [text],
  priority: [priority],
  maxConcurrent: [amount],
  keywords: [list, 'keyword', 'phrases', 'prompt', 'prompts', 'triggerKeywords', 'triggerPhrases'],
  patterns: [list, 'pattern', 'intentPatterns', 'keywordPatterns', 'promptPatterns', 'regex'],
  commands: [list],
  enforcement: [enforcement],
  blockMessage: [text, 'warnMessage'],
  pathPatterns: [list, 'filePatterns', 'files', 'paths', 'globs'],
  pathExclusions: [list, 'excludePaths'],
  contentPatterns: [list],
  createOnly: [flag],
  sessionTracking: [flag, 'sessionSkillUsed'],
  fileMarkers: [list],
  envVars: [list, 'envOverride'],
};

/** Keys that only hold other keys, and the field that a plain list there stands for. */
const GROUPS: Record<string, keyof RuleFields | undefined> = {
  triggers: 'keywords',
  promptTriggers: 'keywords',
  fileTriggers: 'pathPatterns',
  skipConditions: undefined,
  activation: undefined,
};

/** `file_patterns`, `file-patterns` and `FilePatterns` are one key. */
export const plainKey = (key: string): string => key.replace(/(?!^)[_-]/g, '').toLowerCase();

const fieldByKey = new Map(
  Object.entries(FIELDS).flatMap(([field, [, ...spellings]]) =>
    [field, ...spellings].map(
      (spelling) => [plainKey(spelling), field as keyof RuleFields] as const,
    ),
  ),
);
const groupByKey = new Map(Object.keys(GROUPS).map((group) => [plainKey(group), group]));

export const isRuleKey = (key: string): boolean =>
  fieldByKey.has(plainKey(key)) || groupByKey.has(plainKey(key));

export function readValue(kind: Kind, value: unknown, path: string[], report: Report): unknown {
  const result = kind.read(value);
  if (result === undefined)
    report(path, `must be ${kind.expected} (was ${clip(JSON.stringify(value), 60)}).`);
  return result;
}

/** Lists are joined; for anything else the later value wins. */
export function addFields<T extends RuleFields>(fields: T, more: RuleFields): T {
  const joined = Object.entries(more).map(([key, value]) => {
    const old = fields[key as keyof RuleFields];
    return [
      key,
      Array.isArray(old) && Array.isArray(value) ? [...new Set([...old, ...value])] : value,
    ];
  });
  return { ...fields, ...Object.fromEntries(joined) };
}

/**
 * Reads one rule in any spelling. Other tools' keys are passed over, unless one looks like a slip
 * of the pen.
 */
export function readFields(
  rule: JsonObject,
  path: string[],
  report: Report,
  within?: string,
): RuleFields {
  let fields: RuleFields = {};
  for (const [key, value] of Object.entries(rule)) {
    if (isComment(key) || value === null) continue;
    const here = [...path, key];
    const group = groupByKey.get(plainKey(key));
    const named = group ? GROUPS[group] : fieldByKey.get(plainKey(key));
    const field = within === 'fileTriggers' && named === 'patterns' ? 'pathPatterns' : named;
    if (group && isObject(value)) {
      fields = addFields(fields, readFields(value, here, report, group));
    } else if (field) {
      const result = readValue(FIELDS[field][0], value, here, report);
      if (result !== undefined) fields = addFields(fields, { [field]: result });
    } else if (!group && key.length > 6) {
      const meant = nearest(key, [
        'intentPatterns',
        ...Object.keys(FIELDS),
        ...Object.keys(GROUPS),
      ]);
      if (meant && Math.abs(meant.length - key.length) < 2)
        report(here, `is not a known key. Did you mean ${meant}?`);
    }
  }
  return fields;
}
