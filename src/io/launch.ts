import type { Env } from './host.ts';

const LAUNCH_VARIABLES = ['WORKFLOW_CWD', 'BUN_JSC_thresholdForJITAfterWarmUp', 'BUN_JSC_useJIT', 'MIMALLOC_ALLOW_THP'];

/** Takes back what the launcher did for Bun's start, so that neither we nor the programs that we run notice. */
export function undoLaunch(env: Env): void {
  if (env.WORKFLOW_CWD) process.chdir(env.WORKFLOW_CWD);
  for (const name of LAUNCH_VARIABLES) delete env[name];
}
