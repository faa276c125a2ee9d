import type { Env } from './env.ts';
import { isFolder, realPath } from './files.ts';

const LAUNCH_VARIABLES = [
  'WORKFLOW_CWD',
  'BUN_JSC_thresholdForJITAfterWarmUp',
  'BUN_JSC_useJIT',
  'MIMALLOC_ALLOW_THP',
];

/**
 * Takes back what the launcher did for Bun's start, so that neither we nor the programs that we run notice.
 * Returns the folder that it was started in, which may since have been deleted.
 */
export function undoLaunch(env: Env): string {
  const cwd = env.WORKFLOW_CWD ? realPath(env.WORKFLOW_CWD) : process.cwd();
  if (isFolder(cwd)) process.chdir(cwd);
  for (const name of LAUNCH_VARIABLES) delete env[name];
  return cwd;
}
