import { count, fingerprint } from '../../io/text.ts';
import { describe } from '../checkers/diagnostic.ts';
import type { TrackedError } from './ledger.ts';

const MAX_IN_EDITED = 10;
const MAX_ELSEWHERE = 5;

/** The same for a list whose errors only moved. */
export function signatureOf(errors: TrackedError[]): string {
  const lineOf = ({ file, code, message, introducedIn }: TrackedError) =>
    `${file} ${code} ${message} ${introducedIn}`;
  return fingerprint(errors.map(lineOf).sort().join('\n'));
}

/** A list that is too long keeps its newest errors. */
function listed(base: string, errors: TrackedError[], limit: number, where: string): string[] {
  const newestFirst = errors.toSorted((a, b) => (b.introducedIn ?? 0) - (a.introducedIn ?? 0));
  const newest = new Set(newestFirst.slice(0, limit));
  const lines = errors.filter((error) => newest.has(error)).map((error) => describe(base, error));
  return errors.length > limit
    ? [...lines, `… and ${errors.length - limit} more ${where}.`]
    : lines;
}

export function listErrors(base: string, errors: TrackedError[], edited: string[]): string {
  const own = errors.filter(({ file }) => edited.includes(file));
  const others = errors.filter(({ file }) => !edited.includes(file));
  return [
    ...listed(base, own, MAX_IN_EDITED, `in the edited ${edited.length === 1 ? 'file' : 'files'}`),
    ...listed(base, others, MAX_ELSEWHERE, 'in other files'),
  ].join('\n');
}

export function newErrorsText(base: string, errors: TrackedError[], edited: string[]): string {
  const heading = `This conversation introduced ${count(errors.length, 'type error')}:`;
  return `${heading}\n${listErrors(base, errors, edited)}`;
}

export const failureText = (cause: string): string =>
  `The type check failed, so some errors may go unreported. Cause: ${cause}`;
