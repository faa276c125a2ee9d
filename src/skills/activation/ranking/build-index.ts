import { memo } from '../../../io/memo.ts';
import { type Posting, type PostingTable, tableOf } from './postings.ts';
import { type Profile, profileOf, type RankDocument } from './profile.ts';
import { type Rarity, rarityWith } from './rarity.ts';
import { TUNING, type Tuning } from './tuning.ts';
import { type Scales, weightsOf } from './weights.ts';

export type { RankDocument };

/** Plain JSON, made to be cached. */
export interface RankIndex {
  names: string[];
  /** The places in `names` of the documents that have examples. */
  taught: number[];
  table: PostingTable;
}

/**
 * Imagined documents that share no word, or a word in two skills of three would count as common.
 */
const BACKGROUND_DOCUMENTS = 30;

/** Lowers a word's rarity by the number of `documents`, each a list of terms, that have it. */
function discounted(rarity: Rarity, documents: string[][], { sharedByAll }: Tuning): Rarity {
  const holders = new Map<string, number>();
  for (const term of documents.flat()) holders.set(term, (holders.get(term) ?? 0) + 1);
  const everywhere = Math.log(documents.length + BACKGROUND_DOCUMENTS);
  return (term) => {
    const spread = Math.log(holders.get(term) ?? 1) / everywhere;
    return rarity(term) * sharedByAll ** spread;
  };
}

function scalesOf(profiles: Profile[], tuning: Tuning): Scales {
  const rarity = rarityWith(tuning);
  const stated = profiles.map(({ uses }) => [...uses.keys()]);
  const withBodies = profiles.map(({ uses, bodyCounts }) => [...uses.keys(), ...bodyCounts.keys()]);
  return {
    tuning,
    rarity,
    worth: discounted(rarity, stated, tuning),
    worthInBody: discounted(rarity, withBodies, tuning),
  };
}

/** Slow: call it only when a document changes. */
export function buildIndex(documents: RankDocument[], tuning = TUNING): RankIndex {
  if (documents.length === 0) return { names: [], taught: [], table: '' };
  const profiles = documents.map(profileOf);
  const scales = scalesOf(profiles, tuning);

  const postings = new Map<string, Posting[]>();
  for (const [document, profile] of profiles.entries()) {
    for (const [term, weight] of weightsOf(profile, scales))
      memo(postings, term, () => []).push({ document, ...weight });
  }
  return {
    names: documents.map(({ name }) => name),
    taught: profiles.flatMap(({ length }, document) => (length.examples ? document : [])),
    table: tableOf(postings),
  };
}
