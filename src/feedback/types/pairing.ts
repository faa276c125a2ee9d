import { fingerprint } from '../../io/text.ts';
import type { Diagnostic } from '../checkers/diagnostic.ts';

/** An error with enough of its surroundings to be recognised after the file has changed. */
export interface LocatedError extends Diagnostic {
  word: string;
  source: string;
  above: string;
  below: string;
}

export function withSurroundings(text: string, diagnostics: Diagnostic[]): LocatedError[] {
  const lines = diagnostics.length > 0 ? text.split('\n') : [];
  // Without what formatters change.
  const essence = (line: number) => fingerprint((lines[line - 1] ?? '').replace(/[\s;,'"]/g, ''));
  return diagnostics.map((diagnostic) => {
    const { line, column } = diagnostic;
    const fromError = lines[line - 1]?.slice(column - 1, column + 80) ?? '';
    const word = /[\p{L}\d_$]+/u.exec(fromError)?.[0] ?? '';
    return {
      ...diagnostic,
      word,
      source: essence(line),
      above: essence(line - 1),
      below: essence(line + 1),
    };
  });
}

export type Likeness = (keyof LocatedError)[];

export const SAME_LINE: Likeness[] = [['message', 'source']];

/** Strictest first, so that of two copies the one that kept its surroundings is the old one. */
export const SAME_ERROR: Likeness[] = [
  ['message', 'source', 'above', 'below'],
  ['message', 'source', 'above'],
  ['message', 'source', 'below'],
  ...SAME_LINE,
  // The message spells out a type that has changed.
  ['source', 'word'],
  // The line was reformatted, or edited where it stands.
  ['message', 'word'],
  ['message', 'above', 'below'],
  ['message', 'line'],
];

/** For each later error that has one, the earlier error that it continues. Each is used once. */
export function pair<T extends LocatedError>(
  earlier: T[],
  later: LocatedError[],
  likenesses: Likeness[],
): Map<LocatedError, T> {
  const pairs = new Map<LocatedError, T>();
  const free = new Set(earlier);
  for (const fields of likenesses) {
    const keyOf = (error: LocatedError) =>
      [error.code, ...fields.map((field) => error[field])].join('\n');
    const waiting = new Map<string, T[]>();
    for (const error of [...free].reverse()) {
      const alike = waiting.get(keyOf(error)) ?? [];
      alike.push(error);
      waiting.set(keyOf(error), alike);
    }
    for (const error of later) {
      const match = pairs.has(error) ? undefined : waiting.get(keyOf(error))?.pop();
      if (!match) continue;
      pairs.set(error, match);
      free.delete(match);
    }
  }
  return pairs;
}
