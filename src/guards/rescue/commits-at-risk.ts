import { commitNamed, gitText, type Place, tryGit } from '../../git/run.ts';
import { matchesPattern } from '../../io/wildcards.ts';
import type { LeaveCommits } from '../git/threats.ts';
import { isKnown, UNKNOWN } from '../shell/state.ts';
import type { SavedCommits, SavedStash } from './manifest.ts';

/** The commit of each branch, tag and remote branch. */
export function refTips(place: Place): Map<string, string> {
  const format = '--format=%(refname) %(objectname)';
  const lines = gitText(place, ['for-each-ref', format, 'refs/heads', 'refs/tags', 'refs/remotes']);
  const pairs = lines.split('\n').filter(Boolean);
  return new Map(pairs.map((line) => line.split(' ') as [string, string]));
}

/** How many commits of `tip` none of `keepers` holds. */
export function commitsOnlyIn(place: Place, tip: string, keepers: string[]): number {
  const revisions = [tip, ...keepers.map((id) => `^${id}`)].join('\n');
  return Number(gitText(place, ['rev-list', '--count', '--stdin'], `${revisions}\n`));
}

/** The commits that no ref will hold once all of `moves` are made. */
export function commitsLeft(place: Place, moves: LeaveCommits[]): SavedCommits[] {
  const tips = refTips(place);
  const current = tryGit(place, ['symbolic-ref', '-q', 'HEAD']);
  if (!current) tips.set('HEAD', commitNamed(place, 'HEAD') ?? '');

  const isMoved = (name: string) =>
    moves.some(({ ref, target }) => {
      if (isKnown(ref)) return ref === name;
      // Git refuses to delete the branch that is checked out.
      return matchesPattern(name, ref.replaceAll(UNKNOWN, '*')) && (target || name !== current);
    });
  const staying = [...tips].filter(([ref]) => !isMoved(ref)).map(([, id]) => id);
  const targets = moves.flatMap(({ target }) =>
    target && isKnown(target) ? (commitNamed(place, target) ?? []) : [],
  );

  return [...tips].flatMap(([ref, id]) => {
    const commit = isMoved(ref) && commitNamed(place, id);
    const count = commit && commitsOnlyIn(place, commit, [...staying, ...targets]);
    return commit && count ? [{ ref, commit, count }] : [];
  });
}

/** Latest first. */
export function stashEntries(place: Place): SavedStash[] {
  const lines = gitText(place, ['stash', 'list', '--no-show-signature', '--format=%H %gs']);
  return [...lines.matchAll(/^(\w+) (.*)$/gm)].map(([, commit = '', message = '']) => ({
    commit,
    message,
  }));
}

/** The entries that these `stash drop`s take, each renumbering the rest. No entry means all. */
export function stashesDropped(place: Place, drops: (string | undefined)[]): SavedStash[] {
  const all = stashEntries(place);
  const left = [...all];
  for (const entry of drops) {
    const position = /^(?:(?:refs\/)?stash@\{)?(\d+)\}?$/.exec(entry ?? '')?.[1];
    if (position === undefined) return all;
    left.splice(Number(position), 1);
  }
  return all.filter((stash) => !left.includes(stash));
}
