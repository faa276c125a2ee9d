import type { HookSettings, SkillSettings } from '../../../config/schema.ts';

export type PriorityWord = HookSettings['skillActivation']['priorityThreshold'];
export type Enforcement = NonNullable<SkillSettings['enforcement']>;

/**
 * What any rule file, front matter or configuration can say about a skill. Flat, so that layers
 * merge by field.
 */
export interface RuleFields {
  enabled?: boolean;
  autoActivate?: boolean;
  description?: string;
  type?: string;
  priority?: PriorityWord | number;
  maxConcurrent?: number;
  keywords?: string[];
  patterns?: string[];
  commands?: string[];
  enforcement?: Enforcement;
  blockMessage?: string;
  pathPatterns?: string[];
  pathExclusions?: string[];
  contentPatterns?: string[];
  createOnly?: boolean;
  sessionTracking?: boolean;
  fileMarkers?: string[];
  envVars?: string[];
}

export interface Rule extends RuleFields {
  /** As written: `name`, `plugin:name` or `namespace/name`. */
  skill: string;
  file: string;
}

/** The options of `skillActivation` that a rule file can set too. */
export type GlobalSettings = Partial<
  Pick<HookSettings['skillActivation'], 'maxSkillsPerPrompt' | 'priorityThreshold'>
>;

export interface RuleProblem {
  file: string;
  /** Stands alone: it names the file and the key. */
  message: string;
}

export const hasPromptTriggers = ({ keywords, patterns }: RuleFields): boolean =>
  Boolean(keywords?.length || patterns?.length);

export const hasFileTriggers = ({ pathPatterns, contentPatterns }: RuleFields): boolean =>
  Boolean(pathPatterns?.length || contentPatterns?.length);

export function withoutBlanks<T extends object>(object: T): T | undefined {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  return entries.length ? (Object.fromEntries(entries) as T) : undefined;
}

/** The rule as super-claude-config.json spells it. Reading that gives the same rule again. */
export function toSkillSettings(rule: Rule): SkillSettings {
  const { skill, file, keywords, patterns, commands, ...others } = rule;
  const {
    pathPatterns,
    pathExclusions,
    contentPatterns,
    createOnly,
    sessionTracking,
    fileMarkers,
    envVars,
    ...plain
  } = others;
  const settings = {
    ...plain,
    triggers: withoutBlanks({ keywords, patterns, commands }),
    fileTriggers: withoutBlanks({ pathPatterns, pathExclusions, contentPatterns, createOnly }),
    skipConditions: withoutBlanks({ sessionTracking, fileMarkers, envVars }),
  };
  return withoutBlanks(settings) ?? {};
}
