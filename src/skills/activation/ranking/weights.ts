import type { Posting } from './postings.ts';
import type { Profile, Use } from './profile.ts';
import type { Rarity } from './rarity.ts';
import type { Tuning } from './tuning.ts';

/** What one document's terms weigh: its words, and its pairs of words. */
export type Weights = Map<string, Omit<Posting, 'document'>>;

export interface Scales {
  tuning: Tuning;
  rarity: Rarity;
  /** Rarity, less for a word that many installed skills use: leaving out their bodies, and not. */
  worth: Rarity;
  worthInBody: Rarity;
}

// These set the scale of the fitted exponents, and were not fitted themselves. All are in words.
const SHORT_DESCRIPTION = 15;
const USUAL_DESCRIPTION = 40;
const OPENING = 8;
/** A word that the body has this often counts half. */
const HALF_IN_BODY = 2;
/** Keeps the index small. */
const BODY_TERMS = 40;
// As many as the model is asked to write. Fewer have only a part of `taught` and `guarded`.
const ENOUGH_EXAMPLES = 12;
const ENOUGH_NEAR_MISSES = 4;

const plain = (weight: number) => ({ weight, nameShare: 0, endings: [] });
const sum = (numbers: number[]): number => numbers.reduce((total, next) => total + next, 0);
const rarityOfPair = (pair: string, rarity: Rarity): number => sum(pair.split(' ').map(rarity));

/** A factor for all that the name, description and examples say: 1 for a usual description. */
function scaleOf({ length, exampleCount, nearMisses }: Profile, tuning: Tuning): number {
  const words = length.description + tuning.exampleLength * length.examples;
  const padded = (size: number) => Math.max(SHORT_DESCRIPTION, size) + USUAL_DESCRIPTION / 2;
  const brevity = (padded(USUAL_DESCRIPTION) / padded(words)) ** tuning.lengthPower;
  const taught = tuning.taught ** Math.min(1, exampleCount / ENOUGH_EXAMPLES);
  const guarded = tuning.guarded ** Math.min(1, nearMisses.requests / ENOUGH_NEAR_MISSES);
  return brevity * taught * guarded;
}

/** How much a document makes of a word: by saying it early, and by saying it again. */
function stressOn({ described, inExamples, place }: Use, tuning: Tuning): number {
  const times = Math.max(1, described + tuning.exampleRepeat * inExamples);
  const source = described ? 1 / (1 + place / OPENING) ** tuning.placePower : tuning.exampleWord;
  return source * times ** tuning.repeatPower;
}

function addWords(weights: Weights, profile: Profile, { tuning, rarity, worth }: Scales): void {
  const scale = scaleOf(profile, tuning);
  const rarityInName = (term: string, use: Use) => (use.inName ? rarity(term) : 0);
  const wholeName = sum([...profile.uses].map(([term, use]) => rarityInName(term, use)));

  for (const [term, use] of profile.uses) {
    weights.set(term, {
      weight: scale * worth(term) * stressOn(use, tuning),
      nameShare: wholeName && rarityInName(term, use) / wholeName,
      endings: [...use.endings],
    });
  }
}

function addPairs(weights: Weights, profile: Profile, { tuning, rarity }: Scales): void {
  const scale = scaleOf(profile, tuning);
  const add = (pair: string, share: number) =>
    weights.set(pair, plain(scale * share * rarityOfPair(pair, rarity)));

  for (const pair of profile.pairs) add(pair, tuning.pair);
  for (const pair of profile.examplePairs) add(pair, tuning.examplePair);
}

function addBody(weights: Weights, { bodyCounts }: Profile, scales: Scales): void {
  const weighed = [...bodyCounts].map(([term, count]) => {
    const insistence = count / (count + HALF_IN_BODY);
    return { term, weight: scales.tuning.body * scales.worthInBody(term) * insistence };
  });
  const heaviest = weighed.sort((a, b) => b.weight - a.weight).slice(0, BODY_TERMS);
  for (const { term, weight } of heaviest) weights.set(term, plain(weight));
}

/**
 * A word on both sides names the field, not the skill. One on the far side only tells against it.
 */
function addNearMisses(weights: Weights, { nearMisses }: Profile, scales: Scales): void {
  for (const term of nearMisses.terms) {
    const own = weights.get(term);
    if (own) own.weight *= scales.tuning.alsoInNearMiss;
    else weights.set(term, plain(-scales.tuning.nearMiss * scales.rarity(term)));
  }
}

/**
 * Where both sides have the same words, as in "debug a DAG", only their pairing tells them apart.
 */
function addNearMissPairs(weights: Weights, { nearMisses }: Profile, scales: Scales): void {
  for (const pair of nearMisses.pairs) {
    const weight = -scales.tuning.nearMissPair * rarityOfPair(pair, scales.rarity);
    if (!weights.has(pair)) weights.set(pair, plain(weight));
  }
}

export function weightsOf(profile: Profile, scales: Scales): Weights {
  const weights: Weights = new Map();
  const parts = [addWords, addPairs, addBody, addNearMisses, addNearMissPairs];
  for (const add of parts) add(weights, profile, scales);
  return weights;
}
