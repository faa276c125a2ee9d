import { type } from 'arktype';

/** By path from the top of the repository: git's mode and blob before and after, or null. */
const versions = { '[string]': ['string | null', 'string | null'] } as const;

/** How a task was graded. Evidence from before there were grades has none. */
const proof = type({
  /** `unproven` for a task without a check, and for one whose judge was weakened afterwards. */
  standing: "'proven' | 'checked' | 'unproven'",
  why: 'string',
  /** When it was first done. */
  at: 'string',
  change: versions,
  /** What changed with it, outside its `files`. */
  'outside?': versions,
  /** The check that it was started with, if that was another. */
  'oldCheck?': 'string',
  /** Tests that fail without the work. */
  'decidedBy?': 'string[]',
  /** Files of the old judge that it changed or deleted. */
  'changedJudge?': 'string[]',
  /** Tests that passed before, and were changed to expect new behaviour. */
  'followed?': 'string[]',
  /** The reason given with --test-change, and what it excused. */
  'testChange?': 'string',
  'weakened?': 'string[]',
});

/** What is known of one task or gate: one file each, so that parallel agents and branches never collide. */
const evidenceSchema = type({
  version: '1',
  task: 'string',
  state: "'started' | 'failed' | 'blocked' | 'done' | 'reopened'",
  at: 'string',
  /** Failed checks since the task was last opened. */
  failures: 'number.integer >= 0',
  'reason?': 'string',
  'run?': {
    command: 'string',
    passed: 'boolean',
    exitCode: 'number | null',
    /** Blocking or reopening the task later changes only the outer `at`. */
    'at?': 'string',
    commit: 'string | null',
    /** SHA-256 of each of the task's `files`; null for one that did not exist. */
    files: { '[string]': 'string | null' },
  },
  'proof?': proof,
});

export type Evidence = typeof evidenceSchema.infer;
export type Proof = typeof proof.infer;
