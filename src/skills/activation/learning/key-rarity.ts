import { commonTerms, rarityWith } from '../ranking/rarity.ts';
import { TUNING } from '../ranking/tuning.ts';
import { keyOf } from './votes.ts';

/** Rarity for a word of which only the key is left: 1 unless it is a common word's. Slow. */
export function rarityByKey(): (key: string) => number {
  const rarity = rarityWith(TUNING);
  const terms = new Map(commonTerms().map((term) => [keyOf(term), term]));
  return (key) => {
    const term = terms.get(key);
    return term === undefined ? 1 : rarity(term);
  };
}
