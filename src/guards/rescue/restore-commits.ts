import { commitNamed, gitText, type Place, tryGit } from '../../git/run.ts';
import { commitsOnlyIn, refTips, stashEntries } from './commits-at-risk.ts';
import type { SavedCommits } from './manifest.ts';
import type { Snapshot } from './save.ts';

const shortName = (ref: string): string => ref.replace(/^refs\/(heads|tags)\//, '');

/** Sets the ref back, unless that would lose newer commits or changes. */
function setBack(place: Place, { ref, commit }: SavedCommits): boolean {
  if (ref === 'HEAD') return false;
  const tips = refTips(place);
  const now = tips.get(ref);
  if (!now) return tryGit(place, ['update-ref', ref, commit, '']) !== undefined;

  tips.delete(ref);
  const hasNewWork = commitsOnlyIn(place, now, [commit, ...tips.values()]) > 0;
  if (hasNewWork || !ref.startsWith('refs/heads/')) return false;

  // Both refuse where files would suffer: changed ones here, or a checkout in another worktree.
  const isCurrent = tryGit(place, ['symbolic-ref', '-q', 'HEAD']) === ref;
  const move = isCurrent ? ['reset', '-q', '--keep'] : ['branch', '-f', shortName(ref)];
  return tryGit(place, [...move, commit]) !== undefined;
}

/** Returns a sentence for each ref that it wrote. */
export function restoreCommits(place: Place, { id, commits }: Snapshot): string[] {
  return commits.flatMap((saved) => {
    const { ref, commit } = saved;
    const name = shortName(ref);
    const now = commitNamed(place, ref);
    if (now && commitsOnlyIn(place, commit, [now]) === 0) return [];
    if (setBack(place, saved)) return `${name} is back at ${commit.slice(0, 7)}.`;

    const spare = `rescued/${id}/${ref === 'HEAD' ? 'detached' : name}`;
    if (!commitNamed(place, `refs/heads/${spare}`)) gitText(place, ['branch', spare, commit]);
    return `${name} has moved on, so its old commits are on the branch ${spare}.`;
  });
}

export function restoreStashes(place: Place, { stashes }: Snapshot): string[] {
  const present = new Set(stashEntries(place).map(({ commit }) => commit));
  const missing = stashes.filter(({ commit }) => !present.has(commit));
  return missing.toReversed().map(({ commit, message }) => {
    gitText(place, ['stash', 'store', `--message=${message}`, commit]);
    return `The stash has "${message}" again.`;
  });
}
