import type { ShellEvent } from '../../types/hooks.ts';
import { judge } from '../git/guard/judge.ts';
import type { Job } from './runtime/job.ts';

/** One job for both guards, so that the command is read once. */
export const guardGit: Job<ShellEvent> = {
  name: 'The git guard',
  run({ tool_name, tool_input, cwd }, { host, config, warn }) {
    const text = tool_input?.command;
    if (typeof text !== 'string')
      return void warn('The git guard got an event with no command, so it checked nothing.');
    const language = tool_name === 'PowerShell' ? 'powershell' : 'bash';
    const { decision, reason } = judge(
      { text, language, cwd, env: host.env },
      config.workflow.hooks,
    );
    return decision === 'pass' ? undefined : { [decision]: reason };
  },
};
