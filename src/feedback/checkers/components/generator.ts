export interface TextChange {
  file: string;
  before?: string;
  after: string;
}

/** A framework's `sync` command, which writes types that its checker needs. */
export interface Generator {
  package: string;
  command: string;
  /** The folder that it writes, and where in that the types are. Both from the project's root. */
  output: string;
  types: string;
  isDue(edit: TextChange, root: string): boolean;
}
