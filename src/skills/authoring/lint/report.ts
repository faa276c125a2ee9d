import { count } from '../../../io/text.ts';
import type { Issue, LintReport } from './lint.ts';

const describe = (label: string, { file, line, description, fix }: Issue): string =>
  `${file}:${line} ${label}: ${description}${fix ? `\n  Fix: ${fix}` : ''}`;

/** A line for each fix and issue, then one that sums them up. */
export function describeLint({ status, issues, fixed, checked, notes }: LintReport): string {
  const advised = issues.filter(({ advice }) => advice).length;
  const fixable = issues.filter(({ auto_fixable }) => auto_fixable).length;
  const totals = [
    `${count(checked, 'file')} checked`,
    count(issues.length - advised, 'issue'),
    advised && `${count(advised, 'piece')} of advice`,
    fixed.length && `${fixed.length} fixed`,
    fixable && `${fixable} fixable with --fix`,
  ];
  return [
    ...fixed.map((issue) => describe('fixed', issue)),
    ...issues.map((issue) => describe(issue.advice ? 'advice' : issue.tier, issue)),
    ...notes,
    `${status}: ${totals.filter(Boolean).join(', ')}.`,
  ].join('\n');
}
