import type { ShellDoneEvent, ShellEvent, ShellPromptEvent } from '../../types/hooks.ts';
import { readCall, vouchFor } from '../cli/vouch.ts';
import { workRoot } from '../work/catalog/worktree.ts';
import { atHome } from '../work/driver/task-worktree-owner.ts';
import { remember } from '../work/permission/approvals.ts';
import { literalCalls } from '../work/permission/literal-calls.ts';
import { marked, noteAsked } from '../work/permission/mark.ts';
import { reachesUs } from '../work/permission/routing.ts';
import type { Job } from './runtime/job.ts';

/** The only job that lets a call through without the person being asked. */
export const allowOwnCalls: Job<ShellEvent> = {
  name: 'Letting our own calls through',
  enabledBy: 'autoApprove',
  run({ tool_name, tool_input, permission_mode }, { host, config, memory }) {
    const isOrdinary = tool_name === 'Bash' && !tool_input.dangerouslyDisableSandbox;
    const calls = isOrdinary ? literalCalls(String(tool_input.command)) : undefined;
    if (!calls || !reachesUs(host, memory)) return undefined;

    const effects = vouchFor(calls, { host, config, memory });
    // The client's plan mode promises that nothing is changed.
    const fitsMode = permission_mode !== 'plan' || effects?.every((effect) => effect === 'reads');
    if (!effects || !fitsMode) return undefined;
    return { allow: { ...tool_input, command: marked(tool_input.command) } };
  },
};

export const notePrompt: Job<ShellPromptEvent> = {
  name: 'Noting that the person is asked',
  run: ({ tool_input }, { memory }) => void noteAsked(memory, String(tool_input.command)),
};

const APPROVAL = /(^|[\n;&|(])\s*workflow\s+approve\b/;

/** The client sends this event only after the person, or its own safety check, has let the line run. */
export const rememberApproval: Job<ShellDoneEvent> = {
  name: 'Remembering the approval',
  enabledBy: 'autoApprove',
  run({ tool_input, tool_response }, { host, memory }) {
    const line = String(tool_input.command);
    if (!APPROVAL.test(line) || tool_response?.interrupted || !reachesUs(host, memory))
      return undefined;
    const calls = literalCalls(line);
    if (!calls)
      return {
        context:
          'No approval was kept. Run `workflow approve` on a line of its own, with each command in single quotes.',
      };

    for (const words of calls) {
      const call = readCall(words);
      if (call?.name !== 'approve') continue;
      remember(memory, workRoot(atHome(host)), {
        commands: call.args,
        commits: call.options.commits === true,
      });
    }
    return undefined;
  },
};
