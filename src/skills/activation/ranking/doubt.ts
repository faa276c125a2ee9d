import type { Asked, Reading } from './prompt.ts';

const EVIDENCE_NEEDED = 0.72;
const LENGTH_POWER = 0.09;
/** Past this many words, a prompt shares some with any description by chance. */
const LONG_PROMPT = 25;
const LONG_POWER = 0.6;
const STRANGER_POWER = 0.1;
const MENTIONS_CODE = 1.1;
const OPENS_AS_AN_EDIT = 1.25;
const TELLS_OF_OWN_CASE = 0.9;

/** A capital that does not open a sentence. */
const PROPER_NAME = /(?<=[^.!?:\s] )[a-z]*[A-Z][A-Za-z\d]*/g;
const EDIT_VERB =
  /^\s*(?:add|bump|change|delete|drop|fix|make|move|remove|rename|replace|revert|sort|swap|use)\b/i;
const FIRST_PERSON = /\b(?:i|my|our|we)\b/i;

/** How much a prompt must share with a skill. Small edits need more, and so do prompts that name what no skill knows. */
export function evidenceNeeded({ typed, words }: Reading, unknown: Asked[]): number {
  const size = words.reduce(
    (total, { kind, weight }) => total + (kind === 'variant' ? 0 : weight),
    0,
  );
  const properNames = new Set(typed.match(PROPER_NAME));
  const strangers = unknown.filter(({ kind, text }) => kind === 'plain' && properNames.has(text));
  return (
    EVIDENCE_NEEDED *
    (1 + size) ** LENGTH_POWER *
    Math.max(1, size / LONG_PROMPT) ** LONG_POWER *
    (1 + strangers.length) ** STRANGER_POWER *
    (words.some(({ kind }) => kind === 'code') ? MENTIONS_CODE : 1) *
    (EDIT_VERB.test(typed) ? OPENS_AS_AN_EDIT : 1) *
    (FIRST_PERSON.test(typed) ? TELLS_OF_OWN_CASE : 1)
  );
}
