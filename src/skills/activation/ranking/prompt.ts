import { endsOf } from '../../../io/text.ts';
import { TUNING } from './tuning.ts';
import { pairsOf, phrasesOf, type Word } from './words.ts';

export interface Asked extends Word {
  /** 1 for a word that the person typed, less for code and pasted text. */
  weight: number;
}

export interface Reading {
  /** The request itself, without what was pasted. */
  typed: string;
  words: Asked[];
  /** Those of `words` that have a capital in mid-sentence: tools, products and people. */
  properNames: Asked[];
  pairs: string[];
}

/**
 * People put their request before or after what they paste, so a long text is read at its two ends.
 */
const TYPED_END_LENGTH = 1000;
const PASTED_END_LENGTH = 250;
const PASTED_LINES = [
  // A stack frame, and the line that heads one.
  /^\s+(?:at|File|from) /,
  /^Traceback |^[\w.]*(?:Error|Exception)[: ]/,
  // A log entry, by its time or its level.
  /^\s*\[?(?:\d\d[\d:/.T -]{5}|TRACE|DEBUG|INFO|WARN|ERROR|FATAL)/,
  // A compiler's message, and a line of code.
  /^(?:error|warning|fatal|panic)[:[]/,
  /[{};]\s?$/,
];
/** A longer line may well have a request in it. */
const MAX_PASTED_LINE = 400;
const PROPER_NAME = /(?<=[^.!?:\s] )[a-z]*[A-Z][A-Za-z\d]*/g;

const isOutputOrCode = (line: string): boolean =>
  line.length <= MAX_PASTED_LINE && PASTED_LINES.some((pattern) => pattern.test(line));

function separate(prompt: string): { typed: string; pasted: string } {
  const lines = prompt.split('\n');
  const typed: string[] = [];
  const pasted: string[] = [];
  const isFence = (line: string) => /^ {0,8}```[^`]*$/.test(line);
  const lastFence = lines.findLastIndex(isFence);
  let fenced = false;
  lines.forEach((line, at) => {
    if (isFence(line)) fenced = !fenced && at < lastFence;
    // A prompt of one line is the request, whatever it looks like.
    const looksPasted = lines.length > 1 && isOutputOrCode(line);
    (fenced || looksPasted ? pasted : typed).push(line);
  });
  return { typed: typed.join('\n'), pasted: pasted.join('\n') };
}

/** Each term once, at its strongest: repeating a word adds nothing. */
export function readPrompt(prompt: string, tuning = TUNING): Reading {
  const { typed: whole, pasted } = separate(prompt);
  const typed = endsOf(whole, TYPED_END_LENGTH);
  const phrases = phrasesOf(typed);
  const words = new Map<string, Asked>();
  function add(word: Word, ofItsText: number): void {
    const weight = ofItsText * (word.kind === 'code' ? tuning.inCode : 1);
    if (weight > (words.get(word.term)?.weight ?? 0)) words.set(word.term, { ...word, weight });
  }

  const pastedWords = phrasesOf(endsOf(pasted, PASTED_END_LENGTH)).flat();
  for (const word of phrases.flat()) add(word, 1);
  for (const word of pastedWords) add(word, tuning.pasted);

  const asked = [...words.values()];
  const capitalised = new Set(typed.match(PROPER_NAME));
  return {
    typed,
    words: asked,
    properNames: asked.filter(({ kind, text }) => kind === 'plain' && capitalised.has(text)),
    pairs: [...new Set(phrases.flatMap((phrase) => pairsOf(phrase, 1)))],
  };
}
