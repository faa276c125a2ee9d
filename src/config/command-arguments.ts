import { nearest } from '../io/text.ts';
import type { SlashCommand } from './command-flags.ts';

export interface SlashArguments {
  /** The flags that were given; a switch has an empty value. */
  flags: Map<string, string>;
  text: string[];
  problems: string[];
}

/** A quote counts only when it opens a word and closes one, so apostrophes are ordinary letters. */
const WORD = /(?:--[\w-]+=)?(?:"[^"]{0,5000}"|'[^']{0,5000}'|`[^`]{0,5000}`)(?=[\s.,;:!?]|$)|\S+/g;
const FLAG = /^--([a-z][\w-]{0,40})(?:=(.*))?$/is;

const unquoted = (word: string): string => word.replace(/^(["'`])(.*)\1$/s, '$2');

/** In "add a --quiet flag", the flag is the subject of the request. */
const isTalkedAbout = (before = '', after = ''): boolean =>
  /^(an?|the|new|its|our)$/i.test(before) ||
  /^(flags?|options?|switch|argument|mode)\W*$/i.test(after);

export function readSlashArguments(
  { flags: known, conflicts = [] }: SlashCommand,
  input: string,
): SlashArguments {
  const words = input.match(WORD) ?? [];
  const result: SlashArguments = { flags: new Map(), text: [], problems: [] };
  const strangers: string[] = [];

  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? '';
    const [, name, attached] = FLAG.exec(word) ?? [];
    const flag = name && Object.hasOwn(known, name) ? known[name] : undefined;
    if (!name || isTalkedAbout(words[index - 1], flag?.value ? '' : words[index + 1])) {
      result.text.push(word);
    } else if (!flag) {
      const guess = nearest(name, Object.keys(known));
      if (guess)
        result.problems.push(
          `There is no --${name}. Did you mean --${guess}? To mean it as text, put it in quotes.`,
        );
      else strangers.push(word);
    } else if (flag.value) {
      const given = attached ?? (FLAG.test(words[index + 1] ?? '') ? undefined : words[++index]);
      const value = unquoted(given ?? '');
      if (!value || flag.value.fits?.test(value) === false) {
        result.problems.push(
          `--${name} takes ${flag.value.expected}${value && ` (was "${value}")`}.`,
        );
      }
      result.flags.set(name, value);
    } else {
      result.flags.set(name, '');
    }
  }

  // Within a sentence, a flag like none of ours belongs to the user's own program.
  if (strangers.length > 0 && result.text.length < 2) {
    result.problems.push(
      `There is no ${strangers[0]}. The flags are --${Object.keys(known).join(', --')}.`,
    );
  }
  for (const [a, b] of conflicts) {
    if (result.flags.has(a) && result.flags.has(b))
      result.problems.push(`--${a} and --${b} contradict each other. Keep one.`);
  }
  return result;
}
