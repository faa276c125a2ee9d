import { awaitsPaths, installedSkills, type Skill } from '../../client/skills.ts';
import type { Host } from '../../io/host.ts';
import { clip } from '../../io/text.ts';

/** The client cuts a longer description short in the model's list. */
const MAX_LISTED = 1536;
const BYTES_PER_TOKEN = 4;

export interface SkillCost extends Pick<Skill, 'name' | 'kind' | 'scope'> {
  /** Its line in the model's list, paid in every conversation. */
  bytes: number;
  tokens: number;
  /** Paid on each use. */
  bodyBytes: number;
  truncated: boolean;
}

const estimateTokens = (bytes: number): number => Math.ceil(bytes / BYTES_PER_TOKEN);

function costOf(skill: Skill): SkillCost {
  const { name, kind, scope, description, body, modelInvocable } = skill;
  const isListed = modelInvocable && !awaitsPaths(skill);
  const bytes = isListed ? Buffer.byteLength(`- ${name}: ${clip(description, MAX_LISTED)}\n`) : 0;
  const truncated = isListed && description.length > MAX_LISTED;
  return {
    name,
    kind,
    scope,
    bytes,
    tokens: estimateTokens(bytes),
    bodyBytes: Buffer.byteLength(body),
    truncated,
  };
}

/** Dearest first. Those that only the user may invoke cost nothing until they are used. */
export function skillBudget(host: Host): {
  skills: SkillCost[];
  total: { bytes: number; tokens: number };
} {
  const skills = installedSkills(host)
    .map(costOf)
    .sort((a, b) => b.bytes - a.bytes);
  const bytes = skills.reduce((sum, skill) => sum + skill.bytes, 0);
  return { skills, total: { bytes, tokens: estimateTokens(bytes) } };
}
