import { type } from 'arktype';

/** What is known of one task or gate: one file each, so that parallel agents and branches never collide. */
export const evidenceSchema = type({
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
    commit: 'string | null',
    /** SHA-256 of each of the task's `files`; null for one that did not exist. */
    files: { '[string]': 'string | null' },
  },
});

export type Evidence = typeof evidenceSchema.infer;
