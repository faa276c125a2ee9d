/** A refusal or bad input. Its message names the cause and the way out, and is shown without a stack. */
export class Refusal extends Error {}

/** The command line itself is wrong. */
export class UsageError extends Error {}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

export const codeOf = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;
