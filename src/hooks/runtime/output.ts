import type { HookOutput } from '../../../types/hooks.ts';
import { MAX_CONTEXT } from '../../client/wiring.ts';
import { clip } from '../../io/text.ts';
import type { Answer } from './job.ts';

function decisionOf(deny: string, ask: string, updatedInput: Answer['allow']) {
  if (deny) return { permissionDecision: 'deny', permissionDecisionReason: deny } as const;
  if (ask) return { permissionDecision: 'ask', permissionDecisionReason: ask } as const;
  return updatedInput && ({ permissionDecision: 'allow', updatedInput } as const);
}

/** Joins the answers of an event's jobs. Undefined when there is nothing to say. */
export function outputOf(hookEventName: string, answers: Answer[]): HookOutput | undefined {
  const joined = (key: Exclude<keyof Answer, 'allow'>) =>
    clip(answers.flatMap((answer) => answer[key] || []).join('\n'), MAX_CONTEXT);
  const [context, notice, block] = [joined('context'), joined('notice'), joined('block')];
  const allowed = answers.find(({ allow }) => allow)?.allow;
  const decision = decisionOf(joined('deny'), joined('ask'), allowed);
  if (!(context || notice || block || decision)) return undefined;

  const output: HookOutput = {};
  if (notice) output.systemMessage = notice;
  if (block) Object.assign(output, { decision: 'block', reason: block });
  if (context || decision) {
    const told = context && { additionalContext: context };
    output.hookSpecificOutput = { hookEventName, ...told, ...decision };
  }
  return output;
}
