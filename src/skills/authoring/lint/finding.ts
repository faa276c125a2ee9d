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
  /**
   * A change that is certainly right makes the finding simple; words for a person make it medium or
   * complex.
   */
  fix: Edit | { executable: string } | { propose: string } | { redesign: string };
}

export interface FileFinding extends Finding {
  /** Absolute. */
  file: string;
}

/**
 * Found in a hook's value, which may come from JSON or from front matter, so it has no line yet.
 */
export interface Problem extends Pick<Finding, 'description' | 'advice'> {
  /** The text that was surely meant. */
  corrected?: string;
  /** A script that only lacks its executable bit. */
  executable?: string;
  propose: string;
}

export function tierOf({ fix }: Finding): Tier {
  if ('offset' in fix || 'executable' in fix) return 'simple';
  return 'propose' in fix ? 'medium' : 'complex';
}

export const inFile = (file: string, findings: Iterable<Finding>): FileFinding[] =>
  [...findings].map((finding) => ({ file, ...finding }));
