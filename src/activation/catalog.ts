import { cached } from '../io/cache.ts';
import type { Host } from '../io/host.ts';
import type { RankIndex } from './ranking/build-index.ts';
import type { Triggers } from './rules/compile.ts';
import type { MergedRule, UnusedRule } from './rules/merge.ts';
import type { GlobalSettings, RuleProblem } from './rules/rule.ts';

export type PromptRule = Pick<MergedRule, 'skill' | 'weight' | 'maxConcurrent' | 'explicit' | 'files'> &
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

/** Built again only when a skill, a rule file or the configuration has changed. */
export const loadCatalog = (host: Host): Promise<Catalog> =>
  cached(host, 'skills', async (watch) => (await import('./build-catalog.ts')).buildCatalog(host, watch));

/** The skill behind a name given to the Skill tool, or typed as a slash command. */
export function skillCalled({ skills, aliases }: Catalog, called: string): string | undefined {
  const name = called.trim().replace(/^\//, '');
  return skills.includes(name) ? name : aliases.find(([alias]) => alias === name)?.[1];
}
