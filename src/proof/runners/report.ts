/** Which tests a run had. Names may repeat, as two files can each have a test of one name. */
export interface TestReport {
  passed: number;
  failed: number;
  /** Also those marked as to do, or as expected to fail. */
  skipped: number;
  failedNames: string[];
  /** Missing where the runner only counts them. */
  passedNames?: string[];
  /** Files and packages whose tests could not even be loaded. */
  broken: string[];
}

export interface Output {
  command: string;
  /** Without colours, and with paths from the folder that the command ran in. */
  text: string;
  readFile(path: string): string | undefined;
}

/** Undefined when the output is not this runner's. */
export type Runner = (output: Output) => TestReport | undefined;

/** The first group of every match. */
export const captured = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].map((match) => (match[1] ?? '').trim());

export const sum = (numbers: (string | number)[]): number =>
  numbers.reduce<number>((total, each) => total + Number(each), 0);

/** Adds up counts such as "2 passed" in summary lines. `words` is a regular expression. */
export const counted = (summaries: string[], words: string): number =>
  sum(captured(summaries.join('\n'), new RegExp(String.raw`(\d+) (?:${words})\b`, 'g')));

/** The names, if every test that was counted is among them. */
export const ifComplete = (names: string[], count: number): string[] | undefined =>
  names.length >= count ? names : undefined;
