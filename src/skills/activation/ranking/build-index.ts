import { memo } from '../../../io/memo.ts';
import { type Posting, type PostingTable, tableOf } from './postings.ts';
import { type Profile, profileOf, type RankDocument } from './profile.ts';
import { loadRarity, type Rarity } from './rarity.ts';

export type { RankDocument };

/** Plain JSON, made to be cached. */
export interface RankIndex {
  names: string[];
  table: PostingTable;
}

type Entry = [term: string, posting: Omit<Posting, 'document'>];
/** A term's weight before the document's own use of it counts. */
type Worth = (term: string) => number;

/** Imagined documents that share no word. Without them, a word in two skills of three would count as common. */
const BACKGROUND_DOCUMENTS = 30;
/** What is left of a word that every document has. */
const SHARED_BY_ALL = 0.5;
const SHORT_LENGTH = 15;
const USUAL_LENGTH = 40;
const LENGTH_POWER = 0.35;
const REPEAT_POWER = 0.16;
const OPENING_WORDS = 8;
const PLACE_POWER = -0.13;
/** Of the two words' rarity. */
const PAIR_SHARE = 0.17;
const BODY_SHARE = 0.85;
const BODY_TERMS = 40;

function worthIn(documents: Iterable<string>[], rarity: Rarity): Worth {
  const holders = new Map<string, number>();
  for (const terms of documents)
    for (const term of terms) holders.set(term, (holders.get(term) ?? 0) + 1);
  const spread = (term: string) =>
    Math.log(holders.get(term) ?? 1) / Math.log(documents.length + BACKGROUND_DOCUMENTS);
  return (term) => rarity(term) * SHARED_BY_ALL ** spread(term);
}

const plainEntry = (term: string, weight: number): Entry => [
  term,
  { weight, nameShare: 0, endings: [] },
];

function describedEntries({ uses, pairs, length }: Profile, worth: Worth, rarity: Rarity): Entry[] {
  // A long description meets more words by chance.
  const brevity =
    ((USUAL_LENGTH * 1.5) / (Math.max(SHORT_LENGTH, length) + USUAL_LENGTH / 2)) ** LENGTH_POWER;
  const nameRarity = [...uses].reduce(
    (total, [term, { inName }]) => total + (inName ? rarity(term) : 0),
    0,
  );
  const words = [...uses].map(([term, { count, place, inName, endings }]): Entry => {
    const weight =
      worth(term) * brevity * count ** REPEAT_POWER * (1 + place / OPENING_WORDS) ** PLACE_POWER;
    return [
      term,
      { weight, nameShare: inName ? rarity(term) / nameRarity : 0, endings: [...endings] },
    ];
  });
  const neighbours = [...pairs].map((pair) =>
    plainEntry(
      pair,
      PAIR_SHARE * brevity * pair.split(' ').reduce((total, term) => total + rarity(term), 0),
    ),
  );
  return [...words, ...neighbours];
}

const bodyEntries = ({ bodyCounts }: Profile, worth: Worth): Entry[] =>
  [...bodyCounts]
    .map(([term, count]) => plainEntry(term, BODY_SHARE * worth(term) * (count / (count + 2))))
    .sort(([, a], [, b]) => b.weight - a.weight)
    .slice(0, BODY_TERMS);

/** Slow: call it only when a document changes. */
export async function buildIndex(documents: RankDocument[]): Promise<RankIndex> {
  if (documents.length === 0) return { names: [], table: '' };
  const rarity = await loadRarity();
  const profiles = documents.map(profileOf);
  const inDescriptions = worthIn(
    profiles.map(({ uses }) => uses.keys()),
    rarity,
  );
  const anywhere = worthIn(
    profiles.map(({ uses, bodyCounts }) => [...uses.keys(), ...bodyCounts.keys()]),
    rarity,
  );

  const postings = new Map<string, Posting[]>();
  profiles.forEach((profile, document) => {
    const entries = [
      ...describedEntries(profile, inDescriptions, rarity),
      ...bodyEntries(profile, anywhere),
    ];
    for (const [term, posting] of entries)
      memo(postings, term, () => []).push({ document, ...posting });
  });
  return { names: documents.map(({ name }) => name), table: tableOf(postings) };
}
