import { messageOf } from '../../../io/errors.ts';
import { isObject, parseOrUndefined } from '../../../io/json.ts';
import { didYouMean } from '../../../io/text.ts';
import { MAX_EXAMPLE_LENGTH, MAX_EXAMPLES } from '../ranking/profile.ts';

export interface Lesson {
  name: string;
  examples: string[];
  not: string[];
}

/** `line` counts from 1. In a JSON list it is the item's place. */
export type InputLine = { line: number } & ({ lesson: Lesson } | { problem: string });

const KEYS = ['name', 'examples', 'not'];
/** What a model may copy from `skill examples needed`. */
const IGNORED_KEYS = ['description', 'reason'];
const FENCE = /^\s*```\w*\s*$/;

function phrasings(key: string, value: unknown): string[] {
  if (!Array.isArray(value) || value.some((item) => typeof item !== 'string'))
    throw new Error(`"${key}" must be a list of strings.`);
  const texts = [...new Set<string>(value.map((text) => text.trim()).filter(Boolean))];
  if (texts.length > MAX_EXAMPLES)
    throw new Error(`"${key}" has ${texts.length} entries, and the limit is ${MAX_EXAMPLES}.`);
  if (texts.some((text) => text.length > MAX_EXAMPLE_LENGTH))
    throw new Error(`"${key}" has an entry over the limit of ${MAX_EXAMPLE_LENGTH} characters.`);
  return texts;
}

function lessonOf(value: unknown): Lesson {
  if (!isObject(value)) throw new Error('Expected {"name": …, "examples": […]}.');
  const stray = Object.keys(value).find((key) => ![...KEYS, ...IGNORED_KEYS].includes(key));
  if (stray !== undefined)
    throw new Error(`"${stray}" is not one of ${KEYS.join(', ')}.${didYouMean(stray, KEYS)}`);
  const name = typeof value.name === 'string' ? value.name.trim() : '';
  if (!name) throw new Error('"name" must be the name of a skill.');
  const examples = phrasings('examples', value.examples);
  if (!examples.length) throw new Error(`"examples" is empty for ${name}.`);
  return { name, examples, not: phrasings('not', value.not ?? []) };
}

function attempt(line: number, read: () => unknown): InputLine {
  try {
    return { line, lesson: lessonOf(read()) };
  } catch (error) {
    const lead = error instanceof SyntaxError ? 'Not valid JSON: ' : '';
    return { line, problem: lead + messageOf(error) };
  }
}

/**
 * JSON lines. Models also write one list, or one object over several lines, and put it in a fence.
 */
export function readLessons(input: string): InputLine[] {
  const lines = input.split(/\r\n?|\n/).map((line) => (FENCE.test(line) ? '' : line.trim()));
  const whole = parseOrUndefined(lines.join('\n'));
  if (whole !== undefined) return [whole].flat().map((item, at) => attempt(at + 1, () => item));
  return lines.flatMap((line, at) => (line ? attempt(at + 1, () => JSON.parse(line)) : []));
}
