import type { Shaped } from '../../io/shape.ts';
import { VERSION_1 } from '../../io/stored.ts';
import { FINDING_KINDS } from '../../proof/finding.ts';

/** By path from the top of the repository: git's mode and blob before and after, or null. */
const VERSIONS = { '[string]': ['string | null', 'string | null'] } as const;

export const FINDING = {
  kind: ['===', ...FINDING_KINDS],
  message: 'string',
  'file?': 'string',
  'line?': 'number',
  'test?': 'string',
} as const;

/** How a task was graded. Evidence from before there were grades has none. */
const PROOF = {
  /** `unproven` for a task without a check, and for one whose tests were weakened afterwards. */
  standing: ['===', 'proven', 'checked', 'unproven'],
  why: 'string',
  /** When it was first done. */
  at: 'string',
  change: VERSIONS,
  /** What changed with it, outside its `files`. */
  'outside?': VERSIONS,
  /** The check that it was started with, if that was another. */
  'oldCheck?': 'string',
  /** Tests that fail without the work. */
  'decidedBy?': 'string[]',
  /** Old tests and settings that it changed or deleted. */
  'changedJudge?': 'string[]',
  /** Tests that passed before, and were changed to expect new behaviour. */
  'followed?': 'string[]',
  /** The reason given with --test-change, and what it excused. */
  'testChange?': 'string',
  'weakened?': 'string[]',
  /** Missing in evidence from before there were findings, and for a task without a check. */
  'findings?': [FINDING, '[]'],
  /** What could not be tried or told. */
  'limits?': 'string[]',
  'keepsBehaviour?': 'boolean',
  /** It has no check, and needs none. */
  'onlyDocuments?': 'boolean',
} as const;

/** What is known of one task or gate: one file each, so that parallel agents and branches never collide. */
export const EVIDENCE = {
  version: VERSION_1,
  task: 'string',
  state: ['===', 'started', 'failed', 'blocked', 'done', 'reopened'],
  at: 'string',
  /** Failed checks since the task was last opened. */
  failures: 'number.integer >= 0',
  'reason?': 'string',
  'run?': {
    command: 'string',
    passed: 'boolean',
    exitCode: 'number | null',
    /** Tests that a gate let fail, because they failed before the work too. */
    'alreadyFailing?': 'string[]',
    /** Blocking or reopening the task later changes only the outer `at`. */
    'at?': 'string',
    commit: 'string | null',
    /** SHA-256 of each of the task's `files`; null for one that did not exist. */
    files: { '[string]': 'string | null' },
  },
  'proof?': PROOF,
} as const;

export type Evidence = Shaped<typeof EVIDENCE>;
export type Proof = Shaped<typeof PROOF>;
