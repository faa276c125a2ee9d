import type { HookSettings } from '../../config/schema.ts';
import { kebabCase, nearest } from '../../io/text.ts';
import { matchesAny } from '../../io/wildcards.ts';

export type NamingRules = HookSettings['branchNameValidator'];

export const TICKETS = /(?<![A-Za-z\d])([A-Z][A-Z\d]+-\d+)(?![A-Za-z\d])/;
export const VERSION_DOT = /(?<=\d)\.(?=[\dx])/;

/** What people write for each usual prefix. */
const SYNONYMS: Record<string, string[]> = {
  feat: ['feature', 'features'],
  fix: ['bug', 'bugfix', 'hotfix', 'fixes', 'patch'],
  docs: ['doc', 'documentation'],
  test: ['tests', 'testing'],
  perf: ['performance'],
  refactor: ['refactoring', 'cleanup'],
  chore: ['deps', 'release', 'maintenance'],
};

/** Prefixes that say what kind of work a branch holds, and not whose it is. */
export const KIND_WORDS = new Set([
  ...Object.entries(SYNONYMS).flat(2),
  ...'build ci revert style wip spike task story tmp temp experiment backup'.split(' '),
]);

/** The names that Claude Code gives to the branches that it makes. */
export const CLIENT_BRANCHES = ['claude/?*', 'worktree-?*'];

const prefixesOf = (rules: NamingRules): string[] =>
  rules.allowedPrefixes.map((prefix) => prefix.replace(/\/$/, ''));

const isDescription = (text: string): boolean =>
  text
    .replace(new RegExp(TICKETS, 'g'), '0')
    .replace(new RegExp(VERSION_DOT, 'g'), '-')
    .split('-')
    .every((word) => /^[a-z\d]+$/.test(word));

export function isAllowedName(name: string, rules: NamingRules): boolean {
  if (matchesAny(name, [...rules.allowedBranches, ...CLIENT_BRANCHES])) return true;
  if (rules.pattern) return new RegExp(rules.pattern).test(name);
  return prefixesOf(rules).some(
    (one) => name.startsWith(`${one}/`) && isDescription(name.slice(one.length + 1)),
  );
}

const kebabWithVersions = (text: string): string =>
  text.split(VERSION_DOT).map(kebabCase).join('.');

/** Kebab case that keeps ticket keys and the dots of versions. */
const describe = (text: string): string =>
  text
    .split(TICKETS)
    .map((piece, index) => (index % 2 ? piece : kebabWithVersions(piece)))
    .filter(Boolean)
    .join('-');

function prefixMeant(word: string, prefixes: string[]): string | undefined {
  const family = Object.entries(SYNONYMS)
    .map(([usual, others]) => [usual, ...others])
    .find((words) => words.includes(word));
  return prefixes.find((one) => one === word) ?? prefixes.find((one) => family?.includes(one));
}

/** The nearest name that the rules allow, for a name or any short text. Undefined when no guess fits `pattern`. */
export function suggestName(name: string, rules: NamingRules): string | undefined {
  const prefixes = prefixesOf(rules);
  const [first = '', ...rest] = describe(name).split('-');
  const misspelt = name.toLowerCase().startsWith(`${first}/`)
    ? nearest(first, prefixes)
    : undefined;
  const meant = prefixMeant(first, prefixes) ?? misspelt;
  const description = (meant ? rest.join('-') : describe(name)) || 'my-change';
  const likeliestFirst = meant ? [meant, ...prefixes] : prefixes;
  const guesses = likeliestFirst.map((prefix) => `${prefix}/${description}`);
  if (rules.pattern)
    guesses.push(`${first}/${rest.join('-')}`, `feature/${description}`, describe(name));
  const lowerCase = guesses.map((guess) => guess.toLowerCase());
  return [...guesses, ...lowerCase].find((guess) => isAllowedName(guess, rules));
}

/** The rules in a sentence. */
export function describeRules(rules: NamingRules): string {
  const form = rules.pattern
    ? `match /${rules.pattern}/`
    : `be <prefix>/<kebab-description>, with a prefix from ${prefixesOf(rules).join(', ')}`;
  const exceptions = rules.allowedBranches.length
    ? ` (or be one of ${rules.allowedBranches.join(', ')})`
    : '';
  return `A new branch must ${form}${exceptions}.`;
}
