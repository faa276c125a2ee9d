import type { HookOutput } from '../../../types/hooks.ts';
import { MAX_CONTEXT } from '../../client/wiring.ts';
import { clip } from '../../io/text.ts';
import type { Answer } from './job.ts';

/** Joins the answers of an event's jobs. Undefined when there is nothing to say. */
export function outputOf(hookEventName: string, answers: Answer[]): HookOutput | undefined {
  const joined = (key: keyof Answer) =>
    clip(answers.flatMap((answer) => answer[key] || []).join('\n'), MAX_CONTEXT);
  const [context, notice, deny, ask, block] = (
    ['context', 'notice', 'deny', 'ask', 'block'] as const
  ).map(joined);
  if (!(context || notice || deny || ask || block)) return undefined;

  const output: HookOutput = {};
  if (notice) output.systemMessage = notice;
  if (block) Object.assign(output, { decision: 'block', reason: block });
  if (context || deny || ask) {
    output.hookSpecificOutput = {
      hookEventName,
      ...(context && { additionalContext: context }),
      ...((deny || ask) && {
        permissionDecision: deny ? 'deny' : 'ask',
        permissionDecisionReason: deny || ask,
      }),
    };
  }
  return output;
}
