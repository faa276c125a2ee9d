/**
 * One syllable that would have doubled its last letter, had it no silent e: "planing" is not from
 * "plan".
 */
const LOST_AN_E = /^[^aeiou]*[aeiou][^aeiouwxy]$/;

function verbBases(stem: string): string[] {
  if (!/[aeiouy]/.test(stem)) return [];
  if (LOST_AN_E.test(stem)) return [`${stem}e`];
  return /..(.)\1$/.test(stem) ? [stem, stem.slice(0, -1)] : [stem, `${stem}e`];
}

/**
 * The word, and each English word that it could be an inflection of. Two words are forms of one
 * when these overlap. A stemmer goes too far for keywords: it takes "general" for "generate".
 */
export function basesOf(word: string): string[] {
  if (word.length < 3) return [word];
  if (word.endsWith('ing')) return [word, ...verbBases(word.slice(0, -3))];
  if (/..ie[sd]$/.test(word)) return [word, `${word.slice(0, -3)}y`, word.slice(0, -1)];
  if (/..[^e]ed$|^used$/.test(word)) return [word, ...verbBases(word.slice(0, -2))];
  if (/(s|x|z|ch|sh|o)es$/.test(word)) return [word, word.slice(0, -1), word.slice(0, -2)];
  return /[^s]s$/.test(word) ? [word, word.slice(0, -1)] : [word];
}
