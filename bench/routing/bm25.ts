import { stemmer } from 'stemmer';
import { FILLER } from '../../src/skills/activation/ranking/filler.ts';
import type { Skill } from './cases.ts';
import type { Answer } from './figures.ts';

const K1 = 1.2;
const B = 0.75;

const termsOf = (text: string): string[] =>
  (text.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).filter((word) => !FILLER.has(word)).map(stemmer);

/** The baseline: textbook BM25 over names and descriptions, stemmed and without stop words. */
export function bm25(skills: Skill[]): (prompt: string) => Answer {
  const documents = skills.map(({ name, description }) => ({
    name,
    terms: termsOf(`${name} ${description}`),
  }));
  const meanLength =
    documents.reduce((total, { terms }) => total + terms.length, 0) / documents.length;

  return (prompt) => {
    const asked = [...new Set(termsOf(prompt))].map((term) => {
      const holders = documents.filter(({ terms }) => terms.includes(term)).length;
      return { term, idf: Math.log(1 + (documents.length - holders + 0.5) / (holders + 0.5)) };
    });
    const scoreOf = (terms: string[]) =>
      asked.reduce((total, { term, idf }) => {
        const count = terms.filter((other) => other === term).length;
        return (
          total +
          (idf * count * (K1 + 1)) / (count + K1 * (1 - B + (B * terms.length) / meanLength))
        );
      }, 0);
    const top = documents
      .map(({ name, terms }) => ({ name, score: scoreOf(terms) }))
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
      .slice(0, 3);
    return { names: top.map(({ name }) => name), score: top[0]?.score ?? 0 };
  };
}
