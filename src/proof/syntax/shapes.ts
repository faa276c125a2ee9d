/** A file's text before and after a change. Empty where it does not exist. */
export interface FileChange {
  /** From the project's top. */
  path: string;
  before: string;
  after: string;
}

export interface ChangedFunction {
  path: string;
  /** As a caller writes it, without its class. */
  name: string;
  line: number;
  endLine: number;
  isNew: boolean;
}

/** New texts for some files, by path. */
export type Rewrite = Map<string, string>;

/** A fault put into one function on purpose. A test notices it if it fails on any of the rewrites. */
export interface Mutant {
  function: ChangedFunction;
  line: number;
  /** Such as "`<` becomes `<=`". */
  description: string;
  isEmptied: boolean;
  rewrites: Rewrite[];
}

/** What a parser sees in the source files of a change. */
export interface CodeChange {
  /** Added or changed, beyond comments, types and layout. No test, and nothing generated. */
  functions: ChangedFunction[];
  /** Added top-level names that hold data, not a function. */
  newValues: string[];
  /** Changed files of code in a language with no parser. */
  unparsed: string[];
  /**
   * The code with the changed functions, or all functions of the changed files, emptied. A second
   * rewrite follows where a type has too few values for one to be meaningless, as a boolean has.
   */
  standIns(scope: 'changed' | 'all'): Rewrite[];
  /** The same behaviour, but each changed function leaves a mark in this folder when it is entered. */
  withProbes(folder: string): Rewrite;
  /** The functions that had a probe, and left no mark there. */
  notEntered(folder: string): ChangedFunction[];
  /** The test files that entered it. Undefined where its probe cannot tell which. */
  testsEntering(folder: string, fn: ChangedFunction): string[] | undefined;
  /** The function emptied, and then each of its new conditions and boundaries flipped. */
  mutantsOf(fn: ChangedFunction): Mutant[];
}

/** A test as it stands in its file. */
export interface WrittenTest {
  path: string;
  /** Its suites or class, then its own title. */
  titles: string[];
  line: number;
  /** Without its title, comments and layout, so that equal bodies are equal texts. */
  body: string;
  /** The last name of all that it calls or constructs: `total` for `price.total(1)`. */
  calls: string[];
  /** In the form of `body`. */
  assertions: string[];
  /** Also when it is expected to fail, or another test of its file is focused. */
  isSkipped: boolean;
  /** Its assertions, with those of the helpers in its file that it calls. */
  checks: Check[];
  /** Its calls of anything but an assertion, with their arguments, in the form of `body`. */
  inputs: string[];
  /** Its numbers and strings, with those of the table that it runs over. */
  literals: string[];
  /** The rows of that table. */
  rows: number;
  /** How many `return`s stand before an assertion. */
  earlyReturns: number;
  /** Calls whose result is not used, which may assert in another file. */
  procedures: { name: string; literals: string[] }[];
}

/** Weakest first. */
export const STRENGTHS = ['tautology', 'vague', 'truthy', 'partial', 'exact'] as const;

/** What one assertion demands. */
export interface Check {
  text: string;
  /** The value that it looks at. */
  subject: string;
  /** What it compares that with. Empty where there is nothing. */
  expected: string;
  strength: (typeof STRENGTHS)[number];
  /** How far off a number may be. */
  tolerance: number;
  /** Its failure would be swallowed. */
  isCaught: boolean;
  isConditional: boolean;
}
