import { everydayTerms, isEverydayPair } from './everyday.ts';
import { keyOf, type Posting, type PostingTable, tableOf } from './postings.ts';
import { type Profile, profileOf, type RankDocument } from './profile.ts';
import { loadRarity, type Rarity } from './rarity.ts';

export type { RankDocument };

/** Plain JSON, made to be cached. */
export interface RankIndex {
  names: string[];
  table: PostingTable;
  /** The keys of the everyday terms, each between spaces. Stemming them anew would slow every prompt. */
  everyday: string;
}

type Weights = [term: string, evidence: number, relevance: number][];
/** From 1, for a term that one document has, down toward 0. */
type Distinctness = (term: string) => number;

/** Imagined documents that share no word. Without them, a word in two skills of three would count as common. */
const BACKGROUND_DOCUMENTS = 30;
const USUAL_LENGTH = 40;
const LENGTH_DAMPING = 0.3;
const NAME_BONUS = 1;
const REPEAT_BONUS = 0.3;
const PAIR = 0.4;
const EVERYDAY_PAIR = 0.2;
const BODY_SHARE = 0.6;
const BODY_TERMS = 40;

function distinctnessIn(documents: Iterable<string>[]): Distinctness {
  const holders = new Map<string, number>();
  for (const terms of documents) for (const term of terms) holders.set(term, (holders.get(term) ?? 0) + 1);
  return (term) => 1 - Math.log(holders.get(term) ?? 1) / Math.log(documents.length + BACKGROUND_DOCUMENTS);
}

function describedWeights({ uses, pairs, length }: Profile, rarity: Rarity, distinctness: Distinctness): Weights {
  // A long description meets more words by chance.
  const brevity = ((USUAL_LENGTH * 1.5) / (length + USUAL_LENGTH / 2)) ** LENGTH_DAMPING;
  const words: Weights = [...uses].map(([term, { count, inName, isAcronym }]) => {
    const evidence = rarity(term, isAcronym) * distinctness(term) * brevity;
    // A name's word picks between skills but adds no evidence: "resume the download" is not about a résumé.
    return [term, evidence, evidence * (1 + (inName ? NAME_BONUS : 0) + REPEAT_BONUS * Math.log(count))];
  });
  const neighbours: Weights = [...pairs].map((pair) => {
    const weight = (isEverydayPair(pair) ? EVERYDAY_PAIR : PAIR) * brevity;
    return [pair, weight, weight];
  });
  return [...words, ...neighbours];
}

const bodyWeights = ({ bodyCounts }: Profile, rarity: Rarity, distinctness: Distinctness): Weights =>
  [...bodyCounts]
    .filter(([term]) => !everydayTerms.has(term))
    .map(([term, count]): Weights[number] => {
      const weight = BODY_SHARE * rarity(term, false) * distinctness(term) * (count / (count + 2));
      return [term, weight, weight];
    })
    .sort((a, b) => b[1] - a[1])
    .slice(0, BODY_TERMS);

/** Slow: call it only when a document changes. */
export async function buildIndex(documents: RankDocument[]): Promise<RankIndex> {
  if (documents.length === 0) return { names: [], table: '', everyday: '' };
  const rarity = await loadRarity();
  const profiles = documents.map(profileOf);
  const inDescriptions = distinctnessIn(profiles.map(({ uses }) => uses.keys()));
  const anywhere = distinctnessIn(profiles.map(({ uses, bodyCounts }) => [...uses.keys(), ...bodyCounts.keys()]));

  const postings = new Map<string, Posting[]>();
  profiles.forEach((profile, document) => {
    const weights = [...describedWeights(profile, rarity, inDescriptions), ...bodyWeights(profile, rarity, anywhere)];
    for (const [term, evidence, relevance] of weights) {
      const list = postings.get(term) ?? [];
      list.push({ document, evidence, relevance });
      postings.set(term, list);
    }
  });
  return {
    names: documents.map(({ name }) => name),
    table: tableOf(postings),
    everyday: ` ${[...everydayTerms].map(keyOf).join(' ')} `,
  };
}
