import type { Match } from './match.ts';
import type { Reading } from './prompt.ts';
import type { Tuning } from './tuning.ts';

const weightOf = (words: Match['words']): number =>
  words.reduce((total, { weight }) => total + weight, 0);

/**
 * A factor for the evidence of a skill that has examples. Such a skill knows its trade's words, so
 * a request for it shares several of them, seldom names a tool that the skill has not heard of,
 * and has no word that only its near misses have.
 */
export function agreement({ words, nameShare }: Match, reading: Reading, tuning: Tuning): number {
  const inFavour = words.filter(({ weight }) => weight > 0);
  if (inFavour.length === 0) return 1;

  // 1 for a single word, and 3 for three of equal weight.
  const breadth = weightOf(inFavour) / Math.max(...inFavour.map(({ weight }) => weight));
  const known = new Set(inFavour.map(({ word }) => word));
  const foreignNames = reading.properNames.filter((word) => !known.has(word)).length;
  const against = -weightOf(words.filter(({ weight }) => weight < 0));

  const doubt =
    (1 + foreignNames) ** tuning.foreignNamesPower * (1 + against) ** tuning.againstPower;
  const overlap = breadth ** tuning.breadthPower * inFavour.length ** tuning.sharedWordsPower;
  return (overlap * tuning.taughtName ** nameShare) / doubt;
}
