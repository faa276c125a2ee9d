export interface Finding {
  file: string;
  line: number;
  message: string;
}

/** A finding within a file that the caller knows, unless it names another. */
export type Flaw = Omit<Finding, 'file'> & { file?: string };
