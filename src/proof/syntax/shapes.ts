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
  isSkipped: boolean;
}
