import { loadConfig } from '../config/load.ts';
import { projectConfigFile } from '../config/sources.ts';
import { UsageError } from '../io/errors.ts';
import { oneLine } from '../io/text.ts';
import type { ProofOptions } from '../proof/question.ts';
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
  const { proof: settings } = (await loadConfig(host)).config.workflow;
  async function settingsWith(text: string) {
    const { readLayers } = await import('../config/layers.ts');
    return readLayers(host, (path) => path, text).config.workflow.proof;
  }
  return {
    env: host.env,
    timeoutSeconds: wholeNumber('--timeout', options.timeout) ?? DEFAULT_TIMEOUT_SECONDS,
    reports: settings.reports,
    settings,
    configuration: { file: projectConfigFile(host), settingsWith },
  };
}

export const testChangeOption = {
  'test-change': {
    value: 'reason',
    help: 'A test was wrong: say how you know. The change is then checked, not weakened',
  },
} as const;

export function testChangeOf({ options }: Pick<Call<typeof testChangeOption>, 'options'>) {
  const reason = options['test-change'] && oneLine(options['test-change']);
  if (reason === '') throw new UsageError('--test-change needs the reason why the test was wrong.');
  return reason;
}
