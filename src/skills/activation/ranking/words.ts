import { stemmer } from 'stemmer';
import { memo } from '../../../io/memo.ts';
import { FILLER, UNSPACED_FILLER } from './filler.ts';

export interface Word {
  /** What is compared: the same for every inflection and letter case. */
  term: string;
  /** As written. */
  text: string;
  /**
   * `code` is a piece of a path or identifier. `variant` is another reading of words that are also
   * given plainly.
   */
  kind: 'plain' | 'code' | 'variant';
  /** The term of the longer word that this is part of. */
  pieceOf?: string;
}

/** Words with no punctuation between them. */
export type Phrase = Word[];

const MAX_WORD_LENGTH = 40;
const UNSPACED = '\\u3040-\\u30ff\\u3400-\\u9fff\\uac00-\\ud7af';
const LETTER = 'a-zA-Z\\d\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u1fff';
const TOKEN = new RegExp(
  `([${UNSPACED}]+)|(\\.?[${LETTER}]+(?:[._/\\\\-][${LETTER}]+)*(?:#|\\+\\+)?)|[,;:.!?\\n()"、。]`,
  'g',
);
const SIMPLE_WORD = /^[A-Z]?[a-z]+$/;
const HUMP = /(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=[a-zA-Z]{3})(?=\d)/;
const IDENTIFIER = /_|\w\.\w|[/\\].*[/\\]/;
const DOTTED_NAME = /^[A-Z]\w*\.(?:js|net|org|io)$/i;
/** Katakana, Chinese characters or Hangul. Hiragana is mostly grammar. */
const UNSPACED_RUN = /[\u30a1-\u30fa\u30fc]{2,}|[\u3400-\u9fff]{2,}|[\uac00-\ud7af]{2,}/g;

const SHORT_FORMS = new Map(
  Object.entries({
    a11y: 'accessibility',
    auth: 'authentication',
    db: 'database',
    deps: 'dependencies',
    docs: 'documentation',
    i18n: 'internationalization',
    js: 'javascript',
    k8s: 'kubernetes',
    mongo: 'mongodb',
    perf: 'performance',
    postgres: 'postgresql',
    prod: 'production',
    py: 'python',
    repo: 'repository',
    ts: 'typescript',
    yml: 'yaml',
  }),
);

/** Stemming is most of the work, and words repeat. */
const stems = new Map<string, string>();

function spelledOut(text: string): string {
  const lower = text.toLowerCase();
  return SHORT_FORMS.get(lower) ?? lower;
}

export function termOf(text: string): string {
  const full = spelledOut(text);
  // The stemmer would take the s of an acronym for a plural.
  return full.length < 4 ? full : memo(stems, full, () => stemmer(full));
}

/** Tells the forms of one term apart, other than singular and plural. */
export function endingOf({ text, term }: Word): string {
  return spelledOut(text)
    .replace(/[^a-z]/g, '')
    .replace(/(?:ie|y|e)?s?$/, '')
    .slice(term.length)
    .slice(-2);
}

const hasMeaning = (text: string): boolean =>
  text.length > 1 &&
  text.length <= MAX_WORD_LENGTH &&
  !FILLER.has(text.toLowerCase()) &&
  !/^\d+$/.test(text);

const wordIfAny = (text: string, kind: Word['kind'], pieceOf?: string): Word[] =>
  hasMeaning(text) ? [{ term: termOf(text), text, kind, pieceOf }] : [];

/**
 * `Next.js` is also `nextjs`, and `GraphQL` is also `graph`. A file's extension is a plain word.
 */
function spacedWords(token: string): Word[] {
  if (SIMPLE_WORD.test(token)) return wordIfAny(token, 'plain');
  if (token.toLowerCase() === '.net') return [{ term: 'dotnet', text: token, kind: 'plain' }];
  const parts = token.split(/[._/\\-]/).filter(Boolean);
  const isCode =
    token.length > MAX_WORD_LENGTH || (IDENTIFIER.test(token) && !DOTTED_NAME.test(token));
  const joined =
    parts.length === 2 || parts.length === 3 ? wordIfAny(parts.join(''), 'variant') : [];
  const words = parts.flatMap((part) => {
    const humps = part.length > MAX_WORD_LENGTH ? [] : part.split(HUMP);
    return [
      ...wordIfAny(part, isCode && !token.endsWith(`.${part}`) ? 'code' : 'plain', joined[0]?.term),
      ...(humps.length > 1 ? humps.flatMap((hump) => wordIfAny(hump, 'code', termOf(part))) : []),
    ];
  });
  return [...words, ...joined.map((word) => ({ ...word, text: token }))];
}

/**
 * Without spaces to go by, every two neighbouring characters are a word. Katakana marks its own
 * words.
 */
const unspacedWords = (token: string): Word[] =>
  (token.replace(UNSPACED_FILLER, ' ').match(UNSPACED_RUN) ?? [])
    .flatMap((run) =>
      run < '\u3400' ? [run] : Array.from(run.slice(1), (_, at) => run.slice(at, at + 2)),
    )
    .map((text) => ({ term: text.replace(/ー$/, ''), text, kind: 'plain' }));

export function phrasesOf(text: string): Phrase[] {
  const phrases: Phrase[] = [[]];
  const normal = /[^\0-\x7f]/.test(text) ? text.normalize('NFKC') : text;
  for (const [, unspaced, spaced] of normal.matchAll(TOKEN)) {
    if (unspaced) phrases.at(-1)?.push(...unspacedWords(unspaced));
    else if (spaced) phrases.at(-1)?.push(...spacedWords(spaced));
    else phrases.push([]);
  }
  return phrases;
}

/**
 * Words `distance` apart as one term, in either order: "clear the cache" meets "cache clearing".
 */
export const pairsOf = (phrase: Phrase, distance: number): string[] =>
  phrase
    .filter(({ kind }) => kind === 'plain')
    .flatMap(({ term }, at, words) => {
      const next = words[at + distance]?.term;
      return next && next !== term ? [term, next].sort().join(' ') : [];
    });
