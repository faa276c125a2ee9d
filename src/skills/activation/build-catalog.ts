import { awaitsPaths, installedSkills, type Skill } from '../../client/skills.ts';
import type { Watch } from '../../io/cache.ts';
import type { Host } from '../../io/host.ts';
import { documentOf, readLibrary, shippedWith, storedFor } from './examples/library.ts';
import { buildIndex, type RankIndex } from './ranking/build-index.ts';
import type { Triggers } from './rules/compile.ts';
import { readRuleLayers } from './rules/layers.ts';
import { type MergedRule, mergeRules, type UnusedRule } from './rules/merge.ts';
import { namesOf } from './rules/resolve.ts';
import type { GlobalSettings, RuleProblem } from './rules/rule.ts';

export type PromptRule = Pick<
  MergedRule,
  'skill' | 'weight' | 'maxConcurrent' | 'explicit' | 'files'
> &
  Pick<Triggers, 'keywords' | 'patterns' | 'commands'>;

/** All that a prompt is matched against. */
export interface Catalog {
  /** Those that the model may invoke, as the Skill tool takes them. */
  skills: string[];
  aliases: [alias: string, skill: string][];
  switchedOff: string[];
  /** Skills that only the person may invoke. */
  userOnly: string[];
  rules: PromptRule[];
  /** Missing when `skillActivation.automatic` is off. */
  index?: RankIndex;
  /** From rule files, where the configuration does not set them. */
  settings: GlobalSettings;
  problems: RuleProblem[];
  /** Rules whose skill is not installed, or not for the model. */
  unusedRules: UnusedRule[];
}

const isOff = ({ enabled, autoActivate }: MergedRule) =>
  enabled === false || autoActivate === false;

function promptRule(rule: MergedRule): PromptRule {
  const { skill, weight, maxConcurrent, explicit, files } = rule;
  const { keywords, patterns, commands } = rule.triggers;
  return { skill, weight, maxConcurrent, explicit, keywords, patterns, commands, files };
}

export const isRanked = (skill: Skill, switchedOff: string[]): boolean =>
  skill.modelInvocable && !switchedOff.includes(skill.name) && !awaitsPaths(skill);

export function buildCatalog(host: Host, watch: Watch): Catalog {
  const skillProblems: RuleProblem[] = [];
  const skills = installedSkills(host, watch, (file, message) =>
    skillProblems.push({ file, message }),
  );
  const layers = readRuleLayers(host, watch);
  const { rules, unused, problems } = mergeRules(skills, layers);

  const invocable = skills.filter(({ modelInvocable }) => modelInvocable);
  const switchedOff = rules.filter(isOff).map(({ skill }) => skill);
  const library = readLibrary(host, watch);
  const documents = skills
    .filter((skill) => isRanked(skill, switchedOff))
    .map((skill) => documentOf(skill, [storedFor(skill, library), shippedWith(skill, watch)]));

  return {
    skills: invocable.map(({ name }) => name),
    aliases: [...namesOf(invocable)].filter(([alias, name]) => alias !== name),
    switchedOff,
    userOnly: skills.flatMap(({ name, kind, modelInvocable }) =>
      kind === 'skill' && !modelInvocable ? name : [],
    ),
    rules: rules.filter((rule) => !isOff(rule)).map(promptRule),
    index: layers.automatic ? buildIndex(documents) : undefined,
    settings: layers.settings,
    problems: [...problems, ...skillProblems, ...library.problems],
    unusedRules: unused,
  };
}
