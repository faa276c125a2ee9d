import { defaultHooks } from '../../config/defaults.ts';
import { KIND_WORDS, type NamingRules, TICKETS, VERSION_DOT } from './branch-names.ts';

const USUAL_PREFIXES = defaultHooks.branchNameValidator.allowedPrefixes;

/** Branches that nobody named as a piece of work, and so show no habit. */
const LONG_LIVED =
  /^(HEAD|main|master|trunk|dev(elop(ment)?)?|next|staging|prod(uction)?|gh-pages)$/;
const MADE_BY_TOOLS =
  /^(claude|dependabot|renovate|copilot|rescued|gh-readonly-queue)\/|^worktree-/;

interface Form {
  /** Up to the first slash; empty when there is none. */
  prefix: string;
  /** Equal for names that are built alike, such as `alice/topic` and `bob/other`. */
  layout: string;
  /** How it departs from kebab case. */
  quirks: string[];
}

function openingOf(text: string): string {
  if (/^[A-Z][A-Z\d]+-\d/.test(text)) return 'ticket';
  return /^\d/.test(text) ? 'number' : 'word';
}

function formOf(name: string): Form {
  const parts = name.split('/');
  const prefix = parts.length > 1 ? (parts[0] ?? '') : '';
  const role = KIND_WORDS.has(prefix.toLowerCase()) ? 'kind' : openingOf(name);
  const plain = name
    .replace(new RegExp(TICKETS, 'g'), '0')
    .replace(new RegExp(VERSION_DOT, 'g'), '');
  const description = plain.slice(plain.indexOf('/') + 1);
  const quirks = Object.entries({
    capitals: /[A-Z]/.test(description),
    'capital prefix': /^[^/]*[A-Z].*\//.test(plain),
    underscores: description.includes('_'),
    other: /[^\w/-]|--|-$/.test(description),
  });
  return {
    prefix,
    layout: `${role} ${parts.length}`,
    quirks: quirks.filter(([, has]) => has).map(([quirk]) => quirk),
  };
}

/** A copy of the defaults, as `config init` writes, is no choice of a rule. */
export const hasOwnRule = ({ pattern, allowedPrefixes }: NamingRules): boolean =>
  pattern !== '' || allowedPrefixes.join() !== USUAL_PREFIXES.join();

/** Whether a name is built like those that the repository has. One stray branch makes no habit. */
export function followsHabit(name: string, existing: string[]): boolean {
  const wanted = formOf(name);
  const examples = [...new Set(existing)]
    .filter((one) => !LONG_LIVED.test(one) && !MADE_BY_TOOLS.test(one))
    .map(formOf);
  const alike = examples.filter(
    ({ layout, quirks }) =>
      layout === wanted.layout && wanted.quirks.every((quirk) => quirks.includes(quirk)),
  );
  const isHalf = (forms: Form[]) => forms.length > 0 && forms.length >= examples.length / 2;

  const samePrefix = alike.filter(({ prefix }) => prefix && prefix === wanted.prefix);
  if (samePrefix.length >= 2 || isHalf(samePrefix)) return true;

  // `feat/a` and `fix/b` are the default rule at work, and say nothing for `feature/c`.
  const unusual = alike.filter(({ prefix }) => !USUAL_PREFIXES.includes(prefix));
  const isKind = wanted.layout.startsWith('kind');
  const variety = isKind ? new Set(unusual.map(({ prefix }) => prefix)).size : unusual.length;
  return variety >= 2 && isHalf(unusual);
}
