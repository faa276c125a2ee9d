import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMON_IN_OTHER_SCRIPTS } from './filler.ts';
import type { Tuning } from './tuning.ts';
import { phrasesOf, termOf } from './words.ts';

/** From about 0.1, for a word that could be about anything, to about 1. */
export type Rarity = (term: string) => number;

/** Blocks of words, each headed by how many of a thousand developers' documents have them. */
export const DEVELOPER_WORDS_FILE = join(import.meta.dirname, 'developer-words.txt');

/** Below this many documents in a thousand, the count is mostly chance. */
const FEW_DOCUMENTS = 4;
/** In a stem. Past `most`, a longer word is no rarer. */
const LETTERS = { usual: 5, most: 7 };
/** Keeps every weight above zero, whatever the tuning. */
const LEAST = 0.02;
/** No words were counted in other scripts, so these stand for a common and a rare English word. */
const OTHER_SCRIPT = { common: 0.15, rest: 0.8 };

const isLatin = (word: string): boolean => word < '\u0370';

function readDeveloperWords(): Map<string, number> {
  const blocks = readFileSync(DEVELOPER_WORDS_FILE, 'utf8').split('\n\n');
  return new Map(
    blocks.flatMap((block) => {
      const [documents, ...words] = block.trim().split(/\s/);
      return words.map((word) => [termOf(word), Number(documents)] as const);
    }),
  );
}

let documentCounts: Map<string, number> | undefined;

function developerWords(): Map<string, number> {
  documentCounts ??= readDeveloperWords();
  return documentCounts;
}

const otherScriptTerms = (): string[] =>
  phrasesOf(COMMON_IN_OTHER_SCRIPTS).flatMap((phrase) => phrase.map(({ term }) => term));

/** Any other term is rare. */
export const commonTerms = (): string[] => [...developerWords().keys(), ...otherScriptTerms()];

/** Slow on its first call. */
export function rarityWith(tuning: Tuning): Rarity {
  const counts = developerWords();
  const common = new Set(otherScriptTerms());

  return (term) => {
    if (!isLatin(term)) return common.has(term) ? OTHER_SCRIPT.common : OTHER_SCRIPT.rest;
    const documents = counts.get(term);
    const byUse = documents
      ? tuning.listedWord / (1 + documents / FEW_DOCUMENTS) ** tuning.documentsPower
      : tuning.unlistedWord;
    const letters = Math.min(term.length, LETTERS.most);
    const byLength = (letters / LETTERS.usual) ** tuning.wordLengthPower;
    return Math.max(LEAST, (byUse * byLength - tuning.chance) / (1 - tuning.chance));
  };
}
