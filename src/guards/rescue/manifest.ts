import { type } from 'arktype';

const objectId = /^[\da-f]{40,64}$/;
const savedCommits = type({ ref: 'string', commit: objectId, count: 'number' });
const savedStash = type({ commit: objectId, message: 'string' });

/**
 * The body of a snapshot's commit message. Its tree has `files/` as they were on the disk and
 * `staged/` as they were in the index, and its parents are the commits and stashes that it keeps.
 */
export const manifestShape = type({
  version: '1',
  savedAt: 'string',
  /** The command that it was saved from. */
  before: 'string',
  worktree: { root: 'string', isLinked: 'boolean', 'branch?': 'string', 'head?': objectId },
  /** Every path that has content in the tree. */
  files: 'string[]',
  deleted: 'string[]',
  removedFromIndex: 'string[]',
  commits: savedCommits.array(),
  stashes: savedStash.array(),
});

export type Manifest = typeof manifestShape.infer;
export type SavedCommits = typeof savedCommits.infer;
export type SavedStash = typeof savedStash.infer;
