import { ageOf, type Mailbox, type Member, readEntry, removeEntry } from '../mailbox.ts';
import { isAlive } from '../processes.ts';

/**
 * A hook's parent can be a short-lived wrapper, so its end counts only once the conversation is
 * silent too.
 */
const GRACE_MS = 5000;
const GRACE_WHILE_BUSY_MS = 60_000;

/** Drops conversations that are idle or whose client died, and says whether any is left. */
export function hasConversations(mailbox: Mailbox, isBusy: boolean): boolean {
  const grace = isBusy ? GRACE_WHILE_BUSY_MS : GRACE_MS;
  const staying = mailbox.memberFiles().filter((path) => {
    const { client, idleTimeout = GRACE_MS } = readEntry<Member>(path) ?? {};
    const isAbandoned = client !== undefined && ageOf(path) > grace && !isAlive(client);
    if (!isAbandoned && (isBusy || ageOf(path) < idleTimeout)) return true;
    removeEntry(path);
    return false;
  });
  return staying.length > 0;
}
