import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Tuning } from './tuning.ts';
import { termOf } from './words.ts';

/** From about 0.1, for a word that could be about anything, to about 1. */
export type Rarity = (term: string) => number;

/** Blocks of words, each headed by how many of a thousand developers' documents have them. */
export const DEVELOPER_WORDS_FILE = join(import.meta.dirname, 'developer-words.txt');
/** Blocks of words, each headed by their rank in prose and code at large, the commonest first. */
export const COMMON_WORDS_FILE = join(import.meta.dirname, 'common-words.txt');

interface Stem {
  /** Of its commonest word. */
  rank: number;
  /** How many of the common words have it. */
  forms: number;
}

// These two set the scale of fitted exponents, and were not fitted themselves.
/** Below this many documents in a thousand, the count is mostly chance. */
const FEW_DOCUMENTS = 4;
/** Words up to this rank are all as common as can be. */
const COMMONEST_RANK = 1100;
/** Keeps every weight above zero, whatever the tuning. */
const LEAST = 0.02;
/**
 * The table has few words of other scripts, so these stand for a common and a rare English word.
 */
const OTHER_SCRIPT = { common: 0.15, rest: 0.8 };
const ALSO_COMMON = '作成 修正 変更 追加 削除 確認 実行 脚本 函数 错误 エラー'.split(' ');

const isLatin = (word: string): boolean => word < '\u0370';

function readBlocks(file: string): [term: string, heading: number][] {
  const blocks = readFileSync(file, 'utf8').split('\n\n');
  return blocks.flatMap((block) => {
    const [heading, ...words] = block.trim().split(/\s/);
    return words.map((word): [string, number] => [termOf(word), Number(heading)]);
  });
}

function readStems(): Map<string, Stem> {
  const stems = new Map<string, Stem>();
  for (const [term, rank] of readBlocks(COMMON_WORDS_FILE)) {
    const stem = stems.get(term);
    if (stem) stem.forms++;
    else stems.set(term, { rank, forms: 1 });
  }
  for (const word of ALSO_COMMON) stems.set(termOf(word), { rank: COMMONEST_RANK, forms: 1 });
  return stems;
}

let loaded: { stems: Map<string, Stem>; documents: Map<string, number> } | undefined;

function tables() {
  loaded ??= { stems: readStems(), documents: new Map(readBlocks(DEVELOPER_WORDS_FILE)) };
  return loaded;
}

/** Any other term is rare. */
export const commonTerms = (): string[] => [...tables().stems.keys(), ...tables().documents.keys()];

function atLarge({ rank, forms }: Stem, tuning: Tuning): number {
  const byRank = Math.max(1, rank / COMMONEST_RANK) ** tuning.rankPower;
  return tuning.commonestWord * byRank * (1 + forms) ** tuning.formsPower;
}

/** Slow on its first call. */
export function rarityWith(tuning: Tuning): Rarity {
  const { stems, documents } = tables();

  return (term) => {
    const stem = stems.get(term);
    if (!isLatin(term)) return stem ? OTHER_SCRIPT.common : OTHER_SCRIPT.rest;
    const use = 1 + (documents.get(term) ?? 0) / FEW_DOCUMENTS;
    const rarity = (stem ? atLarge(stem, tuning) : 1) / use ** tuning.documentsPower;
    return Math.max(LEAST, (rarity - tuning.chance) / (1 - tuning.chance));
  };
}
