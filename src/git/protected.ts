import { matchesAny } from '../io/wildcards.ts';

/** Patterns are names or globs, such as `release/*`, in which `*` also matches `/`. */
export const isProtected = (branch: string, patterns: string[]): boolean =>
  matchesAny(
    branch,
    patterns.map((pattern) => pattern.replace(/^refs\/heads\//, '')),
  );
