import type { Skill } from '../../../client/skills.ts';
import type { FileTriggers } from '../matching/files.ts';
import { compileTriggers, fileTriggersOf, type Triggers } from './compile.ts';
import { frontMatterRule } from './front-matter.ts';
import type { PlacedRule, RuleLayers } from './layers.ts';
import { USUAL_WEIGHT, weighed } from './priority.ts';
import { namesOf, skillOf } from './resolve.ts';
import { hasPromptTriggers, type Rule, type RuleProblem, withoutBlanks } from './rule.ts';

/** All that is said about one installed skill, which `skill` names as the Skill tool takes it. */
export interface MergedRule extends Rule {
  weight: number;
  triggers: Triggers;
  files?: FileTriggers;
  /** A rule file or the configuration says which prompts it is for, so ranking has no say. */
  explicit: boolean;
}

export interface UnusedRule {
  skill: string;
  file: string;
  reason: 'is not installed' | 'may not be invoked by the model';
}

export interface Merged {
  rules: MergedRule[];
  unused: UnusedRule[];
  problems: RuleProblem[];
}

/** Lays the rules for each skill over its front matter, field by field. */
export function mergeRules(skills: Skill[], layers: RuleLayers): Merged {
  const problems = [...layers.problems];
  const names = namesOf(skills);
  const invocable = skills.filter(({ modelInvocable }) => modelInvocable);
  const usable = new Set(invocable.map(({ name }) => name));
  const declared: PlacedRule[] = weighed(
    invocable.flatMap((skill) => frontMatterRule(skill, problems) ?? []),
  );
  const merged = new Map<string, MergedRule>();
  const unused: UnusedRule[] = [];

  for (const [index, rule] of [...declared, ...layers.rules].entries()) {
    const triggers = compileTriggers(rule, problems);
    const skill = skillOf(rule, names, layers.namespaces);
    if (!skill || !usable.has(skill)) {
      const reason = skill ? 'may not be invoked by the model' : 'is not installed';
      if (rule.enabled !== false) unused.push({ skill: rule.skill, file: rule.file, reason });
      continue;
    }
    const lower = merged.get(skill);
    merged.set(skill, {
      weight: USUAL_WEIGHT,
      ...lower,
      ...withoutBlanks(rule),
      skill,
      file: rule.file,
      triggers: { ...lower?.triggers, ...withoutBlanks(triggers) },
      explicit: lower?.explicit || (index >= declared.length && hasPromptTriggers(rule)),
    });
  }
  const rules = [...merged.values()].map((rule) => ({
    ...rule,
    files: fileTriggersOf(rule, rule.triggers),
  }));
  return { rules, unused, problems };
}
