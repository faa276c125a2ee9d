import type { Diagnostic } from './diagnostic.ts';
import type { Changes, Disk, Overlay } from './disk.ts';

/**
 * All that the rest of the plugin knows of a checker. An adapter answers these questions, and gets
 * the telling of new errors from old, the resident process and the messages for nothing.
 */
export interface Checker {
  readonly disk: Disk;
  /**
   * Looks at the disk again.
   * Undefined when settings or packages changed, so that it must be opened anew.
   */
  refresh(): Changes | undefined;
  /** Why the file cannot be checked whatever its text, such as broken settings. */
  faultOf(file: string): string | undefined;
  /** False for a file that is missing, or that the project's settings leave out. */
  includes(file: string): boolean;
  /**
   * The errors that the files would have if the overlay's texts were saved.
   * Throws when it has no answer.
   */
  errorsIn(files: string[], overlay: Overlay): Promise<Diagnostic[]>;
  /**
   * The files whose errors may differ now that `file` no longer reads `before`.
   * Too many is safe.
   */
  affectedBy(file: string, before: string): Promise<string[]>;
  /** True when `affectedBy` may miss a file. */
  readonly guessesAffected: boolean;
  /** The files that code may have moved to or from. `file` need not exist. */
  filesAround(file: string): string[];
  close(): void;
}
