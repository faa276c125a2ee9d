import { messageOf } from '../../../io/errors.ts';
import { clip } from '../../../io/text.ts';
import { compileGlob } from '../matching/compile-glob.ts';
import { compilePattern } from '../matching/compile-pattern.ts';
import type { FileTriggers } from '../matching/files.ts';
import { compileKeyword, type Keyword } from '../matching/keywords.ts';
import type { Pattern } from '../matching/pattern.ts';
import type { Rule, RuleProblem } from './rule.ts';

export interface Triggers {
  keywords?: Keyword[];
  patterns?: Pattern[];
  /** Without the slash. */
  commands?: string[];
  paths?: string[];
  exclusions?: string[];
  /** From `!glob` among the path patterns. */
  negations?: string[];
  contents?: Pattern[];
}

/** Prepares the lists that a rule has. A pattern that cannot be used is named and left out. */
export function compileTriggers(rule: Rule, problems: RuleProblem[]): Triggers {
  const each = <T>(texts: string[] | undefined, compile: (text: string) => T): T[] | undefined =>
    texts?.flatMap((text) => {
      try {
        return [compile(text)];
      } catch (error) {
        const message = `${rule.file}: the pattern "${clip(text, 80)}" of ${rule.skill} ${messageOf(error)}, so it is skipped.`;
        problems.push({ file: rule.file, message });
        return [];
      }
    });
  const globs = (negated: boolean) =>
    rule.pathPatterns?.filter((glob) => glob.startsWith('!') === negated);
  return {
    keywords: rule.keywords?.map(compileKeyword),
    patterns: each(rule.patterns, compilePattern),
    commands: rule.commands?.map((command) => command.trim().replace(/^\//, '').toLowerCase()),
    paths: each(globs(false), compileGlob),
    negations: each(globs(true), (glob) => compileGlob(glob.slice(1))),
    exclusions: each(rule.pathExclusions, compileGlob),
    contents: each(rule.contentPatterns, (text) => compilePattern(text, { multiline: true })),
  };
}

/**
 * Undefined too when every path or every content pattern was bad: the rule would then cover more
 * than was meant.
 */
export function fileTriggersOf(rule: Rule, triggers: Triggers): FileTriggers | undefined {
  const { paths = [], contents = [], exclusions = [], negations = [] } = triggers;
  const lostPaths = !paths.length && rule.pathPatterns?.some((glob) => !glob.startsWith('!'));
  const lostContents = !contents.length && rule.contentPatterns?.length;
  if (lostPaths || lostContents || !(paths.length || contents.length)) return undefined;
  return {
    paths,
    contents,
    exclusions: [...exclusions, ...negations],
    createOnly: rule.createOnly,
  };
}
