import type { HookSettings } from '../../config/schema.ts';
import { isProtected } from '../protected.ts';
import { expandBraces } from '../shell/pattern.ts';
import { isKnown, UNKNOWN } from '../shell/state.ts';
import { isAllowedName, type NamingRules } from './branch-names.ts';
import type { Effect } from './call.ts';

export type GuardSettings = Pick<HookSettings, 'gitCommitGuard' | 'branchNameValidator'>;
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
      return (
        (first.startsWith(start) || start.startsWith(first)) &&
        (last.endsWith(end) || end.endsWith(last))
      );
    });
}

/** A name that is partly unknown is refused only when its known start already rules it out. */
function isBadName(name: string, rules: NamingRules): boolean {
  if (isKnown(name)) return !isAllowedName(name, rules);
  const prefixed = rules.allowedPrefixes.map((prefix) => `${prefix.replace(/\/$/, '')}/*`);
  return !rules.pattern && !mightMatch(name, [...prefixed, ...rules.allowedBranches]);
}

/** What one effect deserves, if it is sure to happen. */
export function decisionOn({ does, branch }: Effect, settings: GuardSettings): Decision {
  const { gitCommitGuard: guard, branchNameValidator: naming } = settings;
  if (does === 'creates') return naming.enabled && isBadName(branch, naming) ? 'deny' : 'pass';
  if (!guard.enabled) return 'pass';
  if (isKnown(branch)) return isProtected(branch, guard.protectedBranches) ? 'deny' : 'pass';
  return mightMatch(branch, guard.protectedBranches) ? 'ask' : 'pass';
}
