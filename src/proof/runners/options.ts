import type { Env } from '../../io/env.ts';

export interface CheckOptions {
  env: Env;
  timeoutSeconds: number;
  /** Ends whatever the command left running. */
  leaveNothing?: boolean;
  /**
   * Test files, from `cwd`. Those that the command selects are run, and the others are left out
   * where the runner allows it. A file that the command does not select is never added.
   */
  only?: string[];
  /** Globs of JUnit XML or TAP files, from `cwd`. Only files that this run writes are read. */
  reports?: string[];
}
