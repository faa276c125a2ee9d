/** A short, stable name for a text. Not for security. */
export function fingerprint(text: string): string {
  let low = 0x811c9dc5;
  let high = text.length;
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ low, 0x5bd1e995) ^ (high >>> 15);
  }
  return (low >>> 0).toString(36) + (high >>> 0).toString(36);
}

export function clip(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const kept = text.slice(0, Math.max(0, limit - 1)).replace(/[\uD800-\uDBFF]$/, '');
  return `${kept.trimEnd()}…`;
}

export const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

export const identifiersIn = (code = ''): string[] => code.match(/[\w$]+/g) ?? [];

export const count = (amount: number, noun: string): string =>
  `${amount} ${noun}${amount === 1 ? '' : 's'}`;

export const kebabCase = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');

export const isKebabCase = (text: string): boolean => /^[a-z\d]+(-[a-z\d]+)*$/.test(text);

/** For a command shown to someone who may paste it into a shell. */
export const shellQuote = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** Edits between two words, where swapping neighbours is one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2] : undefined;
      const replaced = (previous[j - 1] ?? 0) - (a[i - 1] === b[j - 1] ? 1 : 0);
      row.push(1 + Math.min(previous[j] ?? 0, row[j - 1] ?? 0, replaced, swapped ?? Infinity));
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length] ?? 0;
}

/** The known word that `word` is probably a misspelling of. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = Math.max(1, Math.floor(word.length / 3));
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits <= limit) [best, limit] = [candidate, edits - 1];
  }
  return best;
}

/** A sentence to append to an error, or nothing. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const guess = nearest(word, known);
  return guess ? ` Did you mean ${guess}?` : '';
}

export function isRegExp(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern));
  } catch {
    return false;
  }
}

/** The first and last `length` characters, on lines of their own. */
export const endsOf = (text: string, length: number): string =>
  text.length <= 2 * length ? text : `${text.slice(0, length)}\n${text.slice(-length)}`;

/** Without a terminal's control sequences. node:util is slow to load, so it waits until needed. */
export const withoutColours = (text: string): string =>
  process.getBuiltinModule('node:util').stripVTControlCharacters(text);
