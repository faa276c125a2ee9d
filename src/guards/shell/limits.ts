/** All far above what anyone types. They keep the work linear in the length of the command. */
export const LIMITS = {
  characters: 500_000,
  /** Of compound commands, substitutions, functions, wrappers and aliases. */
  depth: 64,
  /** Commands followed, with loops written out. */
  steps: 200_000,
  /** Variables; functions; and changes to folders, branches and settings. */
  names: 500,
  /** Well inside the hook's timeout, after which the client would go ahead unchecked. */
  seconds: 8,
} as const;

export const CHARACTERS_PER_STEP = 64;
export const TOO_DEEP = `is nested more than ${LIMITS.depth} deep`;

/** The command cannot be followed to its end. The message completes "The command ...". */
export class Unfollowable extends Error {}
