import type { Shaped } from '../../io/shape.ts';
import { parseStored, type Stored, VERSION_1 } from '../../io/stored.ts';

const SAVED_COMMITS = { ref: 'string', commit: 'string', count: 'number' } as const;
const SAVED_STASH = { commit: 'string', message: 'string' } as const;

/**
 * The body of a snapshot's commit message. Its tree has `files/` as they were on the disk and
 * `staged/` as they were in the index, and its parents are the commits and stashes that it keeps.
 */
const MANIFEST = {
  version: VERSION_1,
  savedAt: 'string',
  /** The command that it was saved from. */
  before: 'string',
  worktree: { root: 'string', isLinked: 'boolean', 'branch?': 'string', 'head?': 'string' },
  /** Every path that has content in the tree. */
  files: 'string[]',
  deleted: 'string[]',
  removedFromIndex: 'string[]',
  commits: [SAVED_COMMITS, '[]'],
  stashes: [SAVED_STASH, '[]'],
} as const;

export type Manifest = Shaped<typeof MANIFEST>;
export type SavedCommits = Shaped<typeof SAVED_COMMITS>;
export type SavedStash = Shaped<typeof SAVED_STASH>;

/** They become arguments of git, where other text could be an option. */
function hasSoundIds({ worktree, commits, stashes }: Manifest): boolean {
  const ids = [worktree.head, ...[...commits, ...stashes].map(({ commit }) => commit)];
  return ids.every((id) => id === undefined || /^[\da-f]{40,64}$/.test(id));
}

export function parseManifest(text: string, ref: string): Stored<Manifest> {
  const remedy = `\`git show ${ref}:files\` lists what it holds.`;
  const stored = parseStored(text, MANIFEST, { shownAs: ref, remedy });
  return stored.value && !hasSoundIds(stored.value)
    ? { problem: `${ref} is damaged (a commit ID is wrong). ${remedy}` }
    : stored;
}
