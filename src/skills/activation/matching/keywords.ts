import { basesOf } from './inflections.ts';
import { withinLimit } from './pattern.ts';

/** Scripts in which a word stands alone: not Thai, Chinese, Japanese or Korean. */
const LETTER = 'a-z\\d\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u0dff\\u1e00-\\u1fff';
const WORD = new RegExp(`^[${LETTER}]+$`);
/** A word, or other marks, which end a phrase. */
const TOKEN = new RegExp(`[${LETTER}]+|[^${LETTER}\\s_-]+`, 'g');

export interface Keyword {
  text: string;
  /** The bases of each word. Missing when the keyword has symbols, or a script without spaces. */
  words?: string[][];
}

const folded = (text: string) => text.normalize('NFKC').toLowerCase().replaceAll('’', "'");

export function compileKeyword(written: string): Keyword {
  const text = written.trim();
  const words = folded(text).split(/[\s_-]+/);
  return words.every((word) => WORD.test(word)) ? { text, words: words.map(basesOf) } : { text };
}

/**
 * Where a literal starts or ends with a letter, the word must start or end there too: `t(` is not
 * in `print(`.
 */
function holdsLiteral(text: string, literal: string): boolean {
  const isLetter = (index: number) => WORD.test(text.charAt(index));
  for (let start = text.indexOf(literal); start >= 0; start = text.indexOf(literal, start + 1)) {
    const end = start + literal.length;
    const runsOnBefore = isLetter(start - 1) && (isLetter(start) || literal.startsWith('/'));
    const runsOnAfter = isLetter(end - 1) && isLetter(text[end] === 's' ? end + 1 : end);
    if (!runsOnBefore && !runsOnAfter) return true;
  }
  return false;
}

/** Returns a test of whether the prompt has a keyword: as whole words, in any inflection. */
export function keywordTest(prompt: string): (keyword: Keyword) => boolean {
  const text = folded(withinLimit(prompt));
  const tokens = text.match(TOKEN) ?? [];
  const formsOfBase = new Map<string, string[]>();
  for (const token of new Set(tokens)) {
    for (const base of basesOf(token))
      if (!formsOfBase.get(base)?.push(token)) formsOfBase.set(base, [token]);
  }

  return ({ text: literal, words }) => {
    if (!words) return holdsLiteral(text, folded(literal));
    if (!words.every((bases) => bases.some((base) => formsOfBase.has(base)))) return false;
    const forms = words.map((bases) => bases.flatMap((base) => formsOfBase.get(base) ?? []));
    const startsAt = (_: string, place: number) =>
      forms.every((fitting, offset) => fitting.includes(tokens[place + offset] ?? ''));
    return forms.length === 1 || tokens.some(startsAt);
  };
}
