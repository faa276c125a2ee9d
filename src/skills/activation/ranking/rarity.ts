import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { termOf } from './words.ts';

/** From about 0.1, for a word that could be about anything, to about 1. */
export type Rarity = (term: string) => number;

/** Blocks of words, each headed by how many of a thousand developers' documents have them. */
export const DEVELOPER_WORDS_FILE = join(import.meta.dirname, 'developer-words.txt');

interface Token {
  rank: number;
  /** How many of the vocabulary's words have this stem. */
  forms: number;
}

const COMMONEST_RANK = 1100;
const COMMONEST_TOKEN = 0.55;
const RANK_POWER = 0.075;
/** Both lists count a stem with many forms as commoner than any one of its words. */
const FORMS_POWER = 0.27;
/** Taken off every word, so that a few of the commonest never add up to a suggestion. */
const CHANCE = 0.12;
const FEW_DOCUMENTS = 4;
const DOCUMENTS_POWER = -0.25;
/** The vocabulary has few words of other scripts: those it has are common, and the rest are not all rare. */
const OTHER_SCRIPT = { common: 0.15, rest: 0.8 };
const COMMON_IN_OTHER_SCRIPTS = '作成 修正 変更 追加 削除 確認 実行 脚本 函数 错误 エラー'
  .split(' ')
  .map(termOf);

const isLatin = (word: string): boolean => word < '\u0370';

/** A tokenizer learns its tokens commonest first, so its vocabulary is a frequency list of prose and code together. */
async function readTokens(): Promise<Map<string, Token>> {
  const { default: vocabulary } = await import('js-tiktoken/ranks/cl100k_base');
  const terms = new Map<string, Token>();
  for (const line of vocabulary.bpe_ranks.split('\n')) {
    const [, firstRank, ...tokens] = line.split(' ');
    tokens.forEach((token, offset) => {
      const text = Buffer.from(token, 'base64').toString();
      // An English token without a space before it may be only a piece of a word.
      if (!/^ [a-z]+$|^ ?[\u0370-\ud7af]+$/.test(text)) return;
      const term = termOf(text.trim());
      const { rank = Number(firstRank) + offset, forms = 0 } = terms.get(term) ?? {};
      terms.set(term, { rank, forms: forms + 1 });
    });
  }
  return terms;
}

function readDeveloperWords(): Map<string, number> {
  const blocks = readFileSync(DEVELOPER_WORDS_FILE, 'utf8').split('\n\n');
  return new Map(
    blocks.flatMap((block) => {
      const [documents, ...words] = block.trim().split(/\s/);
      return words.map((word) => [termOf(word), Number(documents)] as const);
    }),
  );
}

const tokenRarity = ({ rank, forms }: Token): number =>
  COMMONEST_TOKEN * Math.max(1, rank / COMMONEST_RANK) ** RANK_POWER * (1 + forms) ** FORMS_POWER;

async function readRarity(): Promise<Rarity> {
  const [tokens, documents] = [await readTokens(), readDeveloperWords()];
  return (term) => {
    const token = tokens.get(term);
    if (!isLatin(term))
      return token || COMMON_IN_OTHER_SCRIPTS.includes(term)
        ? OTHER_SCRIPT.common
        : OTHER_SCRIPT.rest;
    const amongDevelopers = (1 + (documents.get(term) ?? 0) / FEW_DOCUMENTS) ** DOCUMENTS_POWER;
    return (amongDevelopers * (token ? tokenRarity(token) : 1) - CHANCE) / (1 - CHANCE);
  };
}

let loaded: Promise<Rarity> | undefined;

export function loadRarity(): Promise<Rarity> {
  loaded ??= readRarity();
  return loaded;
}
