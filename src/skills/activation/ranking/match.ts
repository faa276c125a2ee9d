import { memo } from '../../../io/memo.ts';
import type { RankIndex } from './build-index.ts';
import { postingsOf } from './postings.ts';
import type { Asked, Reading } from './prompt.ts';
import type { Tuning } from './tuning.ts';
import { endingOf } from './words.ts';

/** What a prompt and one document have in common. */
export interface Match {
  name: string;
  /** A weight below zero is that of a word from the document's near misses. */
  words: { word: Asked; weight: number }[];
  pairWeight: number;
  /** How much of the document's name the prompt has, from 0 to 1. */
  nameShare: number;
  /** Whether a leaning changed it. */
  learned?: true;
}

/**
 * What use has taught about one word and one document: its weight becomes `weight * times + plus`.
 */
export interface Leaning {
  name: string;
  word: Asked;
  times: number;
  plus: number;
}

/** Shares are stored rounded, so they need not add up to 1. */
const WHOLE_NAME = 0.96;

const noMatch = (name: string): Match => ({ name, words: [], pairWeight: 0, nameShare: 0 });

/** `matches` are by the document's place in the index. `unknown` are the words that none has. */
export function matchesOf(
  { names, table }: RankIndex,
  { words, pairs }: Reading,
  tuning: Tuning,
): { matches: Map<number, Match>; unknown: Asked[] } {
  const matches = new Map<number, Match>();
  const unknown: Asked[] = [];

  for (const word of words) {
    const postings = postingsOf(table, word.term);
    if (postings.every(({ weight }) => weight < 0)) unknown.push(word);
    const ending = postings.length ? endingOf(word) : '';
    for (const { document, weight, nameShare, endings } of postings) {
      const match = memo(matches, document, () => noMatch(names[document] ?? ''));
      const isOtherForm = endings.length > 0 && !endings.includes(ending);
      const form = isOtherForm ? tuning.otherForm : 1;
      match.words.push({ word, weight: weight * word.weight * form });
      match.nameShare += nameShare;
    }
  }

  for (const { document, weight } of pairs.flatMap((pair) => postingsOf(table, pair))) {
    const match = matches.get(document);
    if (match) match.pairWeight += weight;
  }
  return { matches, unknown };
}

export function lean(matches: Map<number, Match>, names: string[], leanings: Leaning[]): void {
  for (const { name, word, times, plus } of leanings) {
    const document = names.indexOf(name);
    if (document < 0) continue;
    const match = memo(matches, document, () => noMatch(name));
    const shared = match.words.find((entry) => entry.word === word);
    const gain = plus * word.weight;
    if (shared) shared.weight = shared.weight * times + gain;
    else match.words.push({ word, weight: gain });
    match.learned = true;
  }
}

export function evidenceOf({ words, pairWeight, nameShare }: Match, tuning: Tuning): number {
  let shared = pairWeight;
  for (const { word, weight } of words) {
    const isPiece = word.pieceOf && words.some((other) => other.word.term === word.pieceOf);
    shared += isPiece ? weight * tuning.pieceOfMatch : weight;
  }
  const wholeName = nameShare > WHOLE_NAME ? tuning.wholeName : 0;
  return shared * (1 + tuning.partOfName * nameShare + wholeName);
}
