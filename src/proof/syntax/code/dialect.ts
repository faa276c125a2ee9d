import type { Node } from '../tree.ts';

export interface Edit {
  start: number;
  end: number;
  text: string;
}

export interface NamedFunction {
  node: Node;
  name: string;
}

/** How the source files of one language are read and rewritten. */
export interface Dialect {
  /** The functions that a change can belong to: none lies inside another. */
  functionsIn(root: Node): NamedFunction[];
  /** The top-level names that hold data. */
  valuesIn(root: Node): string[];
  /**
   * Makes the function return at once. Its body stays behind as dead code, which keeps imports in
   * use and inferred types as they were. `truth` picks the value of a type that has only two.
   */
  standIn(node: Node, truth: boolean): Edit[];
  /**
   * Makes the function create the folder `mark`, and in it one named for the running test file, if
   * it can tell. No edits where there can be no probe.
   */
  probe(node: Node, mark: string): Edit[];
  /** What a file needs once it has any stand-in, or any probe. */
  forStandIns?(root: Node): Edit[];
  forProbes?(root: Node): Edit[];
}

export const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });

/** The values of stand-ins. The number fits a byte, and few honest tests expect a list this long. */
export const NUMBER = '113';
export const TEXT = '"stand-in"';
export const LENGTH = 13;

export const repeated = (value: string): string => Array(LENGTH).fill(value).join(', ');

export function applied(text: string, edits: Edit[]): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
