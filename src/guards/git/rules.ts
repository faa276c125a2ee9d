import type { HookSettings } from '../../config/schema.ts';
import { isProtected } from '../../git/protected.ts';
import { expandBraces } from '../../io/wildcards.ts';
import { isKnown, UNKNOWN } from '../shell/state.ts';
import { CLIENT_BRANCHES, isAllowedName, type NamingRules } from './branch-names.ts';
import type { Effect } from './call.ts';
import { followsHabit, hasOwnRule } from './naming-habit.ts';

export type GuardSettings = Pick<
  HookSettings,
  'gitCommitGuard' | 'branchNameValidator' | 'gitHooksGuard' | 'rescue'
>;
export type Decision = 'pass' | 'ask' | 'deny';

/** Compares the known ends of a name with the literal ends of each pattern. */
function mightMatch(partial: string, patterns: string[]): boolean {
  const known = partial.split(UNKNOWN);
  const [start = '', end = ''] = [known[0], known.at(-1)];
  return patterns
    .flatMap((pattern) => expandBraces(pattern.replace(/^refs\/heads\//, '')) ?? '*')
    .some((pattern) => {
      const literals = pattern.split(/[*?[\]]/);
      const [first = '', last = ''] = [literals[0], literals.at(-1)];
      if (literals.length === 1) return pattern.startsWith(start) && pattern.endsWith(end);
      const startsAgree = first.startsWith(start) || start.startsWith(first);
      const endsAgree = last.endsWith(end) || end.endsWith(last);
      return startsAgree && endsAgree;
    });
}

/** A name that is partly unknown is refused only when its known start already rules it out. */
function isBadName(name: string, rules: NamingRules): boolean {
  if (isKnown(name)) return !isAllowedName(name, rules);
  const prefixed = rules.allowedPrefixes.map((prefix) => `${prefix.replace(/\/$/, '')}/*`);
  const allowed = [...prefixed, ...rules.allowedBranches, ...CLIENT_BRANCHES];
  return !rules.pattern && !mightMatch(name, allowed);
}

function decisionOnName({ branch, existingNames }: Effect, rules: NamingRules): Decision {
  if (!rules.enabled || !isBadName(branch, rules)) return 'pass';
  if (hasOwnRule(rules) || !existingNames) return 'deny';
  return followsHabit(branch.replaceAll(UNKNOWN, 'x'), existingNames()) ? 'pass' : 'deny';
}

/** What one effect deserves, if it is sure to happen. */
export function decisionOn(effect: Effect, settings: GuardSettings): Decision {
  const { does, branch, isFirstPush } = effect;
  if (does === 'creates') return decisionOnName(effect, settings.branchNameValidator);
  if (does === 'skips hooks') return settings.gitHooksGuard.enabled ? 'ask' : 'pass';
  if (does === 'merges') return 'ask';

  const guard = settings.gitCommitGuard;
  if (!guard.enabled) return 'pass';
  if (!isKnown(branch)) return mightMatch(branch, guard.protectedBranches) ? 'ask' : 'pass';
  return isProtected(branch, guard.protectedBranches) && !isFirstPush?.() ? 'deny' : 'pass';
}
