import type { Watch } from '../../io/cache.ts';
import type { Host } from '../../io/host.ts';
import type { FileTriggers } from './matching/files.ts';
import { readRuleLayers } from './rules/layers.ts';
import {
  type Enforcement,
  type GlobalSettings,
  hasFileTriggers,
  type RuleProblem,
} from './rules/rule.ts';

export interface Guardrail {
  skill: string;
  weight: number;
  files: FileTriggers;
  enforcement: Enforcement;
  description?: string;
  blockMessage?: string;
  /** False keeps refusing until the skill is loaded. */
  sessionTracking: boolean;
  fileMarkers: string[];
  envVars: string[];
}

export interface Guardrails {
  /** Highest priority first. */
  rules: Guardrail[];
  settings: GlobalSettings;
  problems: RuleProblem[];
}

export async function buildGuardrails(host: Host, watch: Watch): Promise<Guardrails> {
  const layers = readRuleLayers(host, watch);
  // With no file rules, skills are neither read now nor watched on later edits.
  if (!layers.rules.some(hasFileTriggers))
    return { rules: [], settings: {}, problems: layers.problems };

  const { installedSkills } = await import('../../client/skills.ts');
  const { mergeRules } = await import('./rules/merge.ts');
  const { rules, problems } = mergeRules(installedSkills(host, watch), layers);
  const guardrails = rules.flatMap((rule) => {
    const {
      skill,
      weight,
      files,
      description,
      blockMessage,
      sessionTracking = true,
      fileMarkers = [],
      envVars = [],
    } = rule;
    const enforcement = rule.enforcement ?? (rule.type === 'guardrail' ? 'warn' : 'suggest');
    if (
      !files ||
      rule.enabled === false ||
      (rule.autoActivate === false && enforcement === 'suggest')
    )
      return [];
    return {
      skill,
      weight,
      files,
      enforcement,
      description,
      blockMessage,
      sessionTracking,
      fileMarkers,
      envVars,
    };
  });
  return {
    rules: guardrails.sort((a, b) => b.weight - a.weight),
    settings: layers.settings,
    problems,
  };
}
