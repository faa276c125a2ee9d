export const FINDING_KINDS = [
  'dropped',
  'bent',
  'fitted',
  'hollow',
  'already-failing',
  'flaky',
  'untested',
  'removed',
  'adapted',
  'followed',
] as const;

/** Something that a reviewer should read. The kinds are listed above in the order to read them. */
export interface Finding {
  kind: (typeof FINDING_KINDS)[number];
  /** A whole sentence, which names the test or function. */
  message: string;
  /** From the project's top. */
  file?: string;
  line?: number;
  test?: string;
}
