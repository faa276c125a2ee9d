import { stemmer } from 'stemmer';

/** Each stem, with a word that gave it. */
export const termsOf = (text: string): Map<string, string> =>
  new Map((text.match(/[\p{L}\d]{4,}/gu) ?? []).map((word) => [stemmer(word), word]));
