import { memo } from '../../../io/memo.ts';
import type { RankIndex } from './build-index.ts';
import { postingsOf } from './postings.ts';
import type { Asked, Reading } from './prompt.ts';
import { endingOf } from './words.ts';

/** What a prompt and one document have in common. */
export interface Match {
  name: string;
  words: { word: Asked; weight: number }[];
  pairWeight: number;
  /** How much of the document's name the prompt has, from 0 to 1. */
  nameShare: number;
}

/** "Rating" is not "rate", although they share a stem. */
const OTHER_FORM = 0.58;
/** `GitHub` is one word in common, not three. */
const PIECE_OF_A_MATCH = 0.36;
const NAME_BONUS = 0.18;
const WHOLE_NAME_BONUS = 0.14;
/** Shares are stored rounded, so they need not add up to 1. */
const WHOLE_NAME = 0.96;

/** `unknown` are the words that no document has. */
export function matchesOf(
  { names, table }: RankIndex,
  { words, pairs }: Reading,
): { matches: Match[]; unknown: Asked[] } {
  const matches = new Map<number, Match>();
  const unknown: Asked[] = [];
  for (const word of words) {
    const postings = postingsOf(table, word.term);
    if (postings.length === 0) {
      unknown.push(word);
      continue;
    }
    const ending = endingOf(word);
    for (const { document, weight, nameShare, endings } of postings) {
      const match = memo(
        matches,
        document,
        (): Match => ({ name: names[document] ?? '', words: [], pairWeight: 0, nameShare: 0 }),
      );
      const isOtherForm = endings.length > 0 && !endings.includes(ending);
      match.words.push({ word, weight: weight * word.weight * (isOtherForm ? OTHER_FORM : 1) });
      match.nameShare += nameShare;
    }
  }
  for (const { document, weight } of pairs.flatMap((pair) => postingsOf(table, pair))) {
    const match = matches.get(document);
    if (match) match.pairWeight += weight;
  }
  return { matches: [...matches.values()], unknown };
}

export function evidenceOf({ words, pairWeight, nameShare }: Match): number {
  const isPiece = ({ pieceOf }: Asked) =>
    pieceOf && words.some(({ word }) => word.term === pieceOf);
  const shared = words.reduce(
    (total, { word, weight }) => total + weight * (isPiece(word) ? PIECE_OF_A_MATCH : 1),
    0,
  );
  return (
    (shared + pairWeight) *
    (1 + NAME_BONUS * nameShare + (nameShare > WHOLE_NAME ? WHOLE_NAME_BONUS : 0))
  );
}
