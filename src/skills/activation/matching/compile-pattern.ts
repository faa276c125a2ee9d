import { type AST, RegExpParser } from '@eslint-community/regexpp';
import { messageOf, Refusal } from '../../../io/errors.ts';
import { compileLinear } from './linear-engine.ts';
import { MAX_TEXT, type Pattern } from './pattern.ts';
import { effortOf, literalsOf } from './pattern-analysis.ts';

const MAX_PATTERN = 5000;
const STEP_BUDGET = 2e7;
const SHORTEST_USEFUL_TEXT = 64;

function longestSafeText(tree: AST.Pattern): number {
  for (let length = MAX_TEXT; length >= 1; length = Math.floor(length * 0.7)) {
    if (length * effortOf(tree, length).steps <= STEP_BUDGET) return length;
  }
  return 0;
}

function parse(source: string, flags: string): AST.Pattern {
  try {
    new RegExp(source, flags);
    return new RegExpParser().parsePattern(source, 0, source.length, {
      unicode: flags.includes('u'),
    });
  } catch (error) {
    throw new Refusal(
      `is not a regular expression (${messageOf(error).split(': ').at(-1)?.toLowerCase()})`,
    );
  }
}

function suitsLinearEngine(source: string, flags: string): boolean {
  try {
    return Boolean(compileLinear(source, flags));
  } catch {
    return false;
  }
}

/**
 * Works out how a pattern can be matched quickly. Case is always ignored. A Refusal says what is
 * wrong with it.
 */
export function compilePattern(text: string, { multiline = false } = {}): Pattern {
  if (text.length > MAX_PATTERN)
    throw new Refusal(`is longer than the limit of ${MAX_PATTERN} characters`);
  const [prefix = '', inline = ''] = /^\(\?([imsu]+)\)/.exec(text) ?? [];
  const source = text.slice(prefix.length).replaceAll('(?P<', '(?<');
  const flags = [
    ...new Set(`i${inline}${multiline ? 'm' : ''}${/\\[pPu]\{/.test(source) ? 'u' : ''}`),
  ].join('');
  const tree = parse(source, flags);
  const { needs, complete } = literalsOf(tree);
  if (complete && !flags.includes('s')) return { text, needs };

  const safeLength = longestSafeText(tree);
  const linear = safeLength < MAX_TEXT && suitsLinearEngine(source, flags);
  if (!linear && safeLength < SHORTEST_USEFUL_TEXT) {
    throw new Refusal(
      'could take too long to match (remove its lookaround or backreference, or repeat less)',
    );
  }
  return { text, needs, regex: { source, flags, safeLength, linear } };
}
