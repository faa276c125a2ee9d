export type Tier = 'simple' | 'medium' | 'complex';

export interface Edit {
  offset: number;
  length: number;
  text: string;
}

export interface Finding {
  category: string;
  description: string;
  line: number;
  /** Worth knowing, but no reason to fail. */
  advice?: boolean;
  /** A change that is certainly right makes the finding simple; words for a person make it medium or complex. */
  fix: Edit | { executable: string } | { propose: string } | { redesign: string };
}

export interface FileFinding extends Finding {
  /** Absolute. */
  file: string;
}

export function tierOf({ fix }: Finding): Tier {
  if ('offset' in fix || 'executable' in fix) return 'simple';
  return 'propose' in fix ? 'medium' : 'complex';
}

export const inFile = (file: string, findings: Iterable<Finding>): FileFinding[] =>
  [...findings].map((finding) => ({ file, ...finding }));
