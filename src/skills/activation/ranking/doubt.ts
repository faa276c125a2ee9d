import type { Asked, Reading } from './prompt.ts';
import type { Tuning } from './tuning.ts';

/** About three sentences, in words with a meaning. Chosen, and `longPromptPower` fitted to it. */
const LONG_PROMPT = 25;

// Both lists are model-written. What each is worth was fitted: `opensAsEdit` and `firstPerson`.
const EDIT_VERB =
  /^\s*(?:add|bump|change|delete|drop|fix|make|move|remove|rename|replace|revert|sort|swap|use)\b/i;
const FIRST_PERSON = /\b(?:i|my|our|we)\b/i;

/** Every word is a chance to meet some skill by accident, and a long story has many. */
function forLength(words: Asked[], tuning: Tuning): number {
  const written = words.filter(({ kind }) => kind !== 'variant');
  const length = written.reduce((total, { weight }) => total + weight, 0);
  const overLong = Math.max(1, length / LONG_PROMPT);
  return (1 + length) ** tuning.promptLengthPower * overLong ** tuning.longPromptPower;
}

/** "Tune Kafka for Zork": a name that no skill knows is likely what the prompt is really about. */
function forUnknownNames({ properNames }: Reading, unknown: Asked[], tuning: Tuning): number {
  const names = properNames.filter((word) => unknown.includes(word));
  return (1 + names.length) ** tuning.unknownNamesPower;
}

/** "Rename user_id" is a small edit, and needs no skill. "Our build is slow" asks for advice. */
function forManner({ typed, words }: Reading, tuning: Tuning): number {
  let factor = 1;
  if (words.some(({ kind }) => kind === 'code')) factor *= tuning.mentionsCode;
  if (EDIT_VERB.test(typed)) factor *= tuning.opensAsEdit;
  if (FIRST_PERSON.test(typed)) factor *= tuning.firstPerson;
  return factor;
}

/**
 * How much a prompt must share with a skill before anything is suggested: about one rare word,
 * times a factor for each reason to doubt. `unknown` are the prompt's words that no skill has.
 */
export const evidenceNeeded = (reading: Reading, unknown: Asked[], tuning: Tuning): number =>
  tuning.evidenceNeeded *
  forLength(reading.words, tuning) *
  forUnknownNames(reading, unknown, tuning) *
  forManner(reading, tuning);
