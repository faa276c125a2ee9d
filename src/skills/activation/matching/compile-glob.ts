import picomatch from 'picomatch';
import { Refusal } from '../../../io/errors.ts';

/** More than anyone writes, and few enough that no path is slow to match. */
const MAX_WILDCARDS = 4;

/** What picomatch makes of a glob that it cannot read. */
const MATCHES_NOTHING = '$^';

const countOf = (text: string, wildcard: RegExp) => text.match(wildcard)?.length ?? 0;

/**
 * The source of a regular expression for paths from the project's root. As in .gitignore, a glob
 * with no slash applies in every folder, and one that ends in a slash means everything below.
 */
export function compileGlob(written: string): string {
  const slashed = written.trim().replace(/\\(?![[\](){}])/g, '/');
  const glob = (/\/./.test(slashed) ? slashed.replace(/^\.?\//, '') : `**/${slashed}`).replace(
    /\/$/,
    '/**',
  );
  const parts = glob
    .replace(/\{[^{}]*\}/g, (choices) => (choices.includes('*') ? '*' : ''))
    .split('/');
  const crowded = parts.some((part) => countOf(part, /\*+/g) > MAX_WILDCARDS);
  if (crowded || parts.filter((part) => part === '**').length > MAX_WILDCARDS) {
    throw new Refusal(
      `has more than the limit of ${MAX_WILDCARDS} wildcards in a name, or of ${MAX_WILDCARDS} "**"`,
    );
  }
  // A folder in parentheses is a route group, not a list of choices. A plus is a plus, not a
  // repeat.
  const escaped = glob
    .replace(/(?<=^|\/)\(([\w.-]+)\)(?=\/)/g, '[(]$1[)]')
    .replace(/\+(?!\()/g, '\\+');
  const { source } = picomatch.makeRe(escaped, { dot: true, windows: false });
  if (source === MATCHES_NOTHING)
    throw new Refusal('is not a glob (check its brackets and braces)');
  return source;
}
