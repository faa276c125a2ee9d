import type { RankIndex } from './build-index.ts';
import { keyOf, postingsOf } from './postings.ts';
import { type Asked, type Reading, readPrompt } from './prompt.ts';

export interface Ranked {
  name: string;
  /** Nothing is suggested unless the best score reaches the threshold. */
  score: number;
  confident: boolean;
  /** The prompt's own words that matched, strongest first. */
  words: string[];
  /** Why it is confident, or why not. */
  reason: string;
}

interface Match {
  name: string;
  words: { word: Asked; evidence: number }[];
  pairEvidence: number;
  relevance: number;
}

const MAX_CONFIDENT = 3;
const RUNNER_UP_SHARE = 0.55;
const EVIDENCE_NEEDED = 0.33;
/** A prompt with this many words needs twice the evidence, since chance matches grow with length. */
const DOUBLING_LENGTH = 30;
/** One shared word may be a coincidence, so the strongest counts only in part. */
const STRONGEST_DISCOUNT = 0.55;
const EVERYDAY_PENALTY = 0.5;
const COVERAGE_BONUS = 0.5;

const sum = (amounts: number[]): number => amounts.reduce((total, amount) => total + amount, 0);
const sizeOf = (words: Asked[]): number => sum(words.map(({ kind, weight }) => (kind === 'variant' ? 0 : weight)));

function matchesOf({ names, table }: RankIndex, { words, pairs }: Reading): Match[] {
  const matches = new Map<number, Match>();
  for (const word of words) {
    for (const { document, evidence, relevance } of postingsOf(table, word.term)) {
      const match = matches.get(document) ?? { name: names[document] ?? '', words: [], pairEvidence: 0, relevance: 0 };
      match.words.push({ word, evidence: evidence * word.weight });
      match.relevance += relevance * word.weight;
      matches.set(document, match);
    }
  }
  for (const { document, evidence, relevance } of pairs.flatMap((pair) => postingsOf(table, pair))) {
    const match = matches.get(document);
    if (!match) continue;
    match.pairEvidence += evidence;
    match.relevance += relevance;
  }
  for (const match of matches.values()) match.words.sort((a, b) => b.evidence - a.evidence);
  return [...matches.values()].filter(({ relevance }) => relevance > 0).sort((a, b) => b.relevance - a.relevance);
}

/** The best evidence for any document, as a multiple of what this prompt needs. */
function confidenceOf(matches: Match[], asked: Asked[], specific: Set<Asked>): number {
  const size = sizeOf(asked);
  const specificSize = sizeOf([...specific]);
  const everydayShare = (size - specificSize) / (size + 1);
  const needed = EVIDENCE_NEEDED * (1 + size / DOUBLING_LENGTH) * Math.exp(EVERYDAY_PENALTY * everydayShare);
  return matches.reduce((best, { words, pairEvidence }) => {
    const amounts = words.map(({ evidence }) => evidence);
    const evidence = sum(amounts) - STRONGEST_DISCOUNT * (amounts[0] ?? 0) + pairEvidence;
    const coverage = sizeOf(words.flatMap(({ word }) => (specific.has(word) ? word : []))) / (specificSize + 1);
    return Math.max(best, (evidence * Math.exp(COVERAGE_BONUS * coverage)) / needed);
  }, 0);
}

function whyTooWeak({ words }: Match, specific: Set<Asked>): string {
  if (words.every(({ word }) => word.weight < 1)) return 'matches only in code or pasted text';
  if (words.every(({ word }) => !specific.has(word))) return 'only everyday words match';
  return words.length === 1 ? 'one word is not enough here' : 'too little of the prompt matches';
}

/** Every document that shares a word with the prompt, best first. */
export function rank(index: RankIndex, prompt: string, threshold = 1): Ranked[] {
  const reading = readPrompt(prompt);
  const matches = matchesOf(index, reading);
  const [best] = matches;
  if (!best) return [];
  const specific = new Set(reading.words.filter(({ term }) => !index.everyday.includes(` ${keyOf(term)} `)));
  const confidence = confidenceOf(matches, reading.words, specific);

  return matches.map((match, place) => {
    const share = match.relevance / best.relevance;
    let doubt: string | undefined;
    if (confidence < threshold) doubt = whyTooWeak(match, specific);
    else if (share < RUNNER_UP_SHARE) doubt = `far behind ${best.name}`;
    else if (place >= MAX_CONFIDENT) doubt = `${MAX_CONFIDENT} others match better`;
    return {
      name: match.name,
      score: confidence * share,
      confident: !doubt,
      words: [...new Set(match.words.map(({ word }) => word.text))],
      reason: doubt ?? (place === 0 ? 'the best match, with enough evidence' : 'close to the best match'),
    };
  });
}
