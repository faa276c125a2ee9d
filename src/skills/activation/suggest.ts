import type { HookSettings } from '../../config/schema.ts';
import { count } from '../../io/text.ts';
import { type Candidate, candidatesFor, type Occasion } from './candidates.ts';
import { reaches } from './rules/priority.ts';

export interface Verdict extends Candidate {
  suggested: boolean;
}

export interface Request extends Occasion {
  settings: HookSettings['skillActivation'];
  /** Skills that this conversation needs no reminder of. */
  known?: Set<string>;
}

/**
 * What a prompt would be told and why: the suggested skills in order, then those that came close.
 */
export async function matchPrompt(prompt: string, request: Request): Promise<Verdict[]> {
  const { catalog, settings, known } = request;
  const { maxSkillsPerPrompt, priorityThreshold } = { ...settings, ...catalog.settings };
  const suggested: Verdict[] = [];
  const others: Verdict[] = [];
  let limit = maxSkillsPerPrompt;

  function obstacleTo({
    skill,
    weight,
    heldBack,
    maxConcurrent = limit,
  }: Candidate): string | undefined {
    if (heldBack) return heldBack;
    if (!reaches(weight, priorityThreshold))
      return `its priority is below the threshold, ${priorityThreshold}`;
    if (known?.has(skill)) return 'this conversation already knows of it';
    const room = Math.min(limit, maxConcurrent);
    return suggested.length < room
      ? undefined
      : `over the limit of ${count(room, 'skill')} for a prompt`;
  }

  for (const candidate of await candidatesFor(prompt, request)) {
    const heldBack = obstacleTo(candidate);
    if (!heldBack) limit = Math.min(limit, candidate.maxConcurrent ?? limit);
    (heldBack ? others : suggested).push({ ...candidate, heldBack, suggested: !heldBack });
  }
  return [...suggested, ...others];
}

/** One lead line, then a line for each skill. */
export const skillList = (
  lead: string,
  skills: Pick<Candidate, 'skill' | 'why'>[],
): string | undefined =>
  skills.length
    ? [lead, ...skills.map(({ skill, why }) => `- ${skill}: ${why}`)].join('\n')
    : undefined;
