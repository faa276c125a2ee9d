import { awaitsPaths, installedSkills } from '../client/skills.ts';
import type { Watch } from '../io/cache.ts';
import type { Host } from '../io/host.ts';
import type { Catalog, PromptRule } from './catalog.ts';
import { buildIndex } from './ranking/build-index.ts';
import { readRuleLayers } from './rules/layers.ts';
import { type MergedRule, mergeRules } from './rules/merge.ts';
import { namesOf } from './rules/resolve.ts';
import type { RuleProblem } from './rules/rule.ts';

const isOff = ({ enabled, autoActivate }: MergedRule) => enabled === false || autoActivate === false;

function promptRule(rule: MergedRule): PromptRule {
  const { skill, weight, maxConcurrent, explicit, files } = rule;
  const { keywords, patterns, commands } = rule.triggers;
  return { skill, weight, maxConcurrent, explicit, keywords, patterns, commands, files };
}

export async function buildCatalog(host: Host, watch: Watch): Promise<Catalog> {
  const skillProblems: RuleProblem[] = [];
  const skills = installedSkills(host, watch, (file, message) => skillProblems.push({ file, message }));
  const layers = readRuleLayers(host, watch);
  const { rules, unused, problems } = mergeRules(skills, layers);

  const invocable = skills.filter(({ modelInvocable }) => modelInvocable);
  const switchedOff = rules.filter(isOff).map(({ skill }) => skill);
  const ranked = invocable.filter((skill) => !switchedOff.includes(skill.name) && !awaitsPaths(skill));
  const documents = ranked.map(({ name, description, body }) => ({ name, description, body }));
  return {
    skills: invocable.map(({ name }) => name),
    aliases: [...namesOf(invocable)].filter(([alias, name]) => alias !== name),
    switchedOff,
    userOnly: skills.flatMap(({ name, kind, modelInvocable }) => (kind === 'skill' && !modelInvocable ? name : [])),
    rules: rules.filter((rule) => !isOff(rule)).map(promptRule),
    index: layers.automatic ? await buildIndex(documents) : undefined,
    settings: layers.settings,
    problems: [...problems, ...skillProblems],
    unusedRules: unused,
  };
}
