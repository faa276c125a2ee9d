import type { Match } from './match.ts';
import type { Reading } from './prompt.ts';
import type { Tuning } from './tuning.ts';

/**
 * A factor for the evidence of a skill that has examples. Such a skill knows its trade's words, so
 * a request for it shares several of them, and seldom names a tool that the skill has not heard of.
 */
export function agreement({ words }: Match, reading: Reading, tuning: Tuning): number {
  const inFavour = words.filter(({ weight }) => weight > 0);
  if (inFavour.length === 0) return 1;

  const weights = inFavour.map(({ weight }) => weight);
  // 1 for a single word, and 3 for three of equal weight.
  const breadth = weights.reduce((total, weight) => total + weight) / Math.max(...weights);
  const known = new Set(inFavour.map(({ word }) => word));
  const foreignNames = reading.properNames.filter((word) => !known.has(word)).length;
  return breadth ** tuning.breadthPower / (1 + foreignNames) ** tuning.foreignNamesPower;
}
