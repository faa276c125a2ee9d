import type { RankIndex } from './build-index.ts';
import { termsOf } from './terms.ts';

export interface Ranked {
  name: string;
  score: number;
  confident: boolean;
  words: string[];
  reason: string;
}

export function rank(index: RankIndex, prompt: string): Ranked[] {
  const asked = termsOf(prompt);
  return index
    .map(({ name, terms }) => {
      const words = terms.flatMap((term) => asked.get(term) ?? []);
      const confident = words.length > 1;
      return { name, score: words.length, confident, words, reason: confident ? 'several words match' : 'one word' };
    })
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
}
