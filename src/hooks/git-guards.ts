import type { ShellEvent } from '../../types/hooks.ts';
import { judge, type Verdict } from '../guards/git/judge.ts';
import { destroysSomething } from '../guards/git/threats.ts';
import { lossesOf } from '../guards/rescue/losses.ts';
import type { Answer, Job, JobContext } from './runtime/job.ts';

async function rescue(
  event: ShellEvent,
  { threats, fileChanges }: Verdict,
  context: JobContext,
): Promise<Answer> {
  const { host, config, memory } = context;
  const settings = config.workflow.hooks.rescue;
  if (!settings.enabled) return {};
  const losses = lossesOf(fileChanges, memory);
  if (losses.length === 0 && !threats.some(destroysSomething)) return {};

  const { rescueFrom } = await import('../guards/rescue/rescue.ts');
  const { saved, question, fault } = rescueFrom(
    threats,
    { cwd: event.cwd, env: host.env },
    settings,
    losses,
  );
  if (fault) context.warn(fault);

  // One command can match two entries of hooks.json, and is reported once.
  const call = 'tool_use_id' in event && event.tool_use_id;
  const isNews = saved.length > 0 && (!call || memory.firstTime(`rescue ${call}`));
  if (!isNews) return { ask: question };
  const told = saved.join('\n');
  return { ask: question, context: told, notice: `workflow: ${told}` };
}

/** One job for the guards and the rescue, so that the command is read once. */
export const guardGit: Job<ShellEvent> = {
  name: 'The git guard',
  async run(event, context) {
    const { host, config, warn } = context;
    const text = event.tool_input?.command;
    if (typeof text !== 'string')
      return void warn('The git guard got an event with no command, so it checked nothing.');

    const language = event.tool_name === 'PowerShell' ? 'powershell' : 'bash';
    const command = { text, language, cwd: event.cwd, env: host.env } as const;
    const verdict = judge(command, config.workflow.hooks);
    const { decision, reason } = verdict;
    if (decision === 'deny') return { deny: reason };

    const rescued = await rescue(event, verdict, context);
    return { ...rescued, ask: [reason, rescued.ask].filter(Boolean).join('\n') };
  },
};
