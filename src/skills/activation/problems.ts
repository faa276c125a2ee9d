import { count } from '../../io/text.ts';
import type { RuleProblem } from './rules/rule.ts';

const MAX_SHOWN = 5;

/** The messages for a hook to show: enough to act on, without flooding the conversation. */
export function briefly(problems: RuleProblem[]): string[] {
  const shown = problems.slice(0, MAX_SHOWN).map(({ message }) => message);
  const more = problems.length - shown.length;
  return more
    ? [
        ...shown,
        `Skills and their rules have ${count(more, 'more problem')}. Run /workflow:doctor.`,
      ]
    : shown;
}
