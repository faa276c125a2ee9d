import { termsOf } from './terms.ts';

export interface RankDocument {
  name: string;
  description: string;
  body?: string;
}

export type RankIndex = { name: string; terms: string[] }[];

export async function buildIndex(documents: RankDocument[]): Promise<RankIndex> {
  return documents.map(({ name, description }) => ({ name, terms: [...termsOf(`${name} ${description}`).keys()] }));
}
