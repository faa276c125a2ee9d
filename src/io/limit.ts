/** Something that a call may do only if the person has agreed to it. */
export type Act =
  | { kind: 'run'; command: string; cwd: string }
  /** Making a branch, a worktree or a commit, which runs git's hooks. */
  | { kind: 'commit'; cwd: string }
  | { kind: 'write'; file: string }
  /** What no approval covers. `what` completes "This call would …". */
  | { kind: 'other'; what: string };

/** Why an act is refused, and the way out. Undefined for one that is allowed. */
export type Limit = (act: Act) => string | undefined;

/** Not a Refusal: code that repairs or works around those must let this one end the call. */
export class NotApproved extends Error {}

// It belongs to the process and is not handed down, so no caller can forget to pass it on.
let current: { limit: Limit; refusal?: NotApproved } | undefined;

/** Call this right before the act. Outside `withLimit` everything is allowed. */
export function assertAllowed(act: Act): void {
  const reason = current?.limit(act);
  if (!current || reason === undefined) return;
  current.refusal ??= new NotApproved(reason);
  throw current.refusal;
}

export const isLimited = (): boolean => current !== undefined;

/** The first refusal ends the action, even if something on the way has caught it. */
export async function withLimit<T>(limit: Limit, action: () => Promise<T>): Promise<T> {
  const held: NonNullable<typeof current> = { limit };
  current = held;
  try {
    const result = await action();
    if (held.refusal) throw held.refusal;
    return result;
  } catch (error) {
    throw error instanceof NotApproved ? error : (held.refusal ?? error);
  } finally {
    current = undefined;
  }
}
