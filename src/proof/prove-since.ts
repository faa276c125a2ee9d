import { join } from 'node:path';
import { gitLog } from '../git/history.ts';
import { differences } from '../git/snapshots/trees.ts';
import { relativePath } from '../io/files.ts';
import { oneLine } from '../io/text.ts';
import { splitChange } from './change.ts';
import type { ProjectCopy } from './copy.ts';
import { heapsAmong } from './heaps.ts';
import type { Question, Verdict } from './question.ts';
import { optionsOnBase } from './settings.ts';

export interface Comparison extends Omit<Question, 'change' | 'copy'> {
  /** A tree. */
  base: string;
  head: ProjectCopy;
  /** Files that are no part of any change, such as plans. By path from `root`. */
  isIgnored?(path: string): boolean;
}

export function changedSince({
  base,
  head,
  root,
  isIgnored,
}: Omit<Comparison, 'check' | 'options'>) {
  const pathOf = (path: string) => relativePath(root, join(head.store.root, path));
  return differences(head.store, base, head.tree)
    .map((each) => ({ ...each, shown: pathOf(each.path) }))
    .filter(({ shown }) => !isIgnored?.(shown));
}

/** Grades all that differs between a base and a head. */
export async function proveSince(comparison: Comparison): Promise<Verdict> {
  const { head: copy, root, check } = comparison;
  const all = changedSince(comparison);
  const heaps = comparison.harmOnly ? heapsAmong(copy.store, comparison.base, all) : undefined;
  const changed = all.filter(({ path }) => !heaps?.has(path));
  const options = await optionsOnBase(comparison.options, copy.store, changed);
  const { settings } = options;
  const request = { store: copy.store, root, differences: changed, checks: [check], settings };
  // Loaded on first use, since the permission hook carries this file and grades nothing.
  const { prove } = await import('./prove.ts');
  const verdict = await prove({ ...comparison, copy, options, change: splitChange(request) });
  if (JSON.stringify(settings) !== JSON.stringify(comparison.options.settings))
    verdict.limits.push("The change edits proof's configuration, so the base's was used.");
  return verdict;
}

/** The reasons in the `Test-Change:` trailers of the commits since this one. */
export function testChangeSince(root: string, commit: string): string | undefined {
  const trailers = gitLog(root, '%(trailers:key=Test-Change,valueonly,unfold)', `${commit}..HEAD`);
  const reasons = new Set(trailers?.split('\n').map(oneLine).filter(Boolean));
  return [...reasons].join('; ') || undefined;
}
