import { everydayTerms } from './everyday.ts';
import { termOf } from './words.ts';

/** From near 0, for a word that could be about anything, to 1. */
export type Rarity = (term: string, isAcronym: boolean) => number;

const COMMONEST_RANK = 1100;
const UNLISTED_RANK = 150_000;
const LEAST = 0.1;
const CURVE = 1.5;
const EVERYDAY_AT_MOST = 0.22;
const ACRONYM_AT_LEAST = 0.7;
/** The vocabulary has few words of other scripts: those it has are common, and the rest are not all rare. */
const OTHER_SCRIPT = { listed: 0.15, unlisted: 0.6 };

const isLatin = (word: string): boolean => word < '\u0370';

/** A tokenizer learns its tokens commonest first, so its vocabulary is a frequency list of prose and code together. */
async function readRanks(): Promise<Map<string, number>> {
  const { default: vocabulary } = await import('js-tiktoken/ranks/cl100k_base');
  const ranks = new Map<string, number>();
  for (const line of vocabulary.bpe_ranks.split('\n')) {
    const [, firstRank, ...tokens] = line.split(' ');
    tokens.forEach((token, offset) => {
      const text = Buffer.from(token, 'base64').toString();
      // An English token without a space before it may be only a piece of a word.
      if (!/^ [a-z]+$|^ ?[\u0370-\ud7af]+$/.test(text)) return;
      const term = termOf(text.trim());
      if (!ranks.has(term)) ranks.set(term, Number(firstRank) + offset);
    });
  }
  return ranks;
}

let loaded: Promise<Map<string, number>> | undefined;

export async function loadRarity(): Promise<Rarity> {
  loaded ??= readRanks();
  const ranks = await loaded;
  return (term, isAcronym) => {
    if (!isLatin(term)) return ranks.has(term) || everydayTerms.has(term) ? OTHER_SCRIPT.listed : OTHER_SCRIPT.unlisted;
    const rank = Math.max(COMMONEST_RANK, ranks.get(term) ?? UNLISTED_RANK);
    const position = Math.log(rank / COMMONEST_RANK) / Math.log(UNLISTED_RANK / COMMONEST_RANK);
    const rarity = LEAST + (1 - LEAST) * position ** CURVE;
    if (everydayTerms.has(term)) return Math.min(rarity, EVERYDAY_AT_MOST);
    return isAcronym ? Math.max(rarity, ACRONYM_AT_LEAST) : rarity;
  };
}
