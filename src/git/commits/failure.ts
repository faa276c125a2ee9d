import { join } from 'node:path';
import { runProgram } from '../../io/program.ts';
import type { Checkout } from './branch.ts';
import { placeOf } from './staging.ts';

export const messageFileOf = ({ gitDir }: Checkout): string =>
  join(gitDir, 'workflow', 'commit-message.txt');

/** What git itself says when it cannot sign, write or lock. */
const GIT_FAULT = /^fatal: (failed to write commit object|Unable to create '.*\.lock')/m;

/**
 * Why `git commit` failed: git is not set up for it, the commit-msg hook refuses the message, or
 * something is wrong with the files.
 */
export function causeOfFailure(checkout: Checkout, output: string): 'setup' | 'message' | 'files' {
  if (!output.startsWith('git commit failed')) return 'files';
  const git = (...args: string[]) => runProgram('git', args, placeOf(checkout));
  const hasIdentity = git('var', 'GIT_AUTHOR_IDENT').ok && git('var', 'GIT_COMMITTER_IDENT').ok;
  if (!hasIdentity || GIT_FAULT.test(output)) return 'setup';

  const hook = git('hook', 'run', '--ignore-missing', 'commit-msg', '--', messageFileOf(checkout));
  // Git has had this command since 2.36.
  return hook.ok || /'hook' is not a git command/.test(hook.stderr) ? 'files' : 'message';
}
