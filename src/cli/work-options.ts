import { loadConfig } from '../config/load.ts';
import type { ProofOptions } from '../work/evidence/lab.ts';
import { wholeNumber } from './arguments.ts';
import type { Call } from './command.ts';

const DEFAULT_TIMEOUT_SECONDS = 600;

export const workOption = {
  work: { value: 'name', help: 'The work, by name or path (default: the active work)' },
} as const;

export const timeoutOption = {
  timeout: {
    value: 'seconds',
    help: `The time limit for each command (default: ${DEFAULT_TIMEOUT_SECONDS})`,
  },
} as const;

export async function proofOptions({
  host,
  options,
}: Pick<Call<typeof timeoutOption>, 'host' | 'options'>): Promise<ProofOptions> {
  return {
    env: host.env,
    timeoutSeconds: wholeNumber('--timeout', options.timeout) ?? DEFAULT_TIMEOUT_SECONDS,
    settings: (await loadConfig(host)).config.workflow.proof,
  };
}
