import type { Config } from '../config/schema.ts';
import type { Host } from '../io/host.ts';
import { callerOf } from '../work/driver/conversation.ts';
import { approvalCall, unapproved } from '../work/permission/approvals.ts';
import type { Needs } from '../work/permission/needs.ts';

/**
 * The `workflow approve` call that would spare a conversation its next prompts. It is given once for
 * what is missing: from then on the client asks about each call, which is the user's choice.
 */
export function approvalHint(
  host: Host,
  config: Config,
  root: string,
  needs: () => Needs,
): string | undefined {
  const memory = callerOf(host);
  if (!memory || !config.workflow.hooks.autoApprove.enabled) return undefined;
  const missing = unapproved(memory, root, needs());
  const call = missing && approvalCall(missing);
  return call && memory.firstTime(call) ? call : undefined;
}
