import { realPath } from '../io/files.ts';
import { fingerprint } from '../io/text.ts';
import type { Channel } from './channel.ts';
import { introducedErrors, readLedger } from './ledger.ts';
import { newErrorsText, signatureOf } from './report.ts';
import { isPending } from './requests.ts';

export interface News {
  errors?: string;
  failure?: string;
}

/** Subagents share a conversation but not a context, so each is told for itself. */
const toldTopic = (agent: string | undefined) => `types-told-${fingerprint(agent ?? '')}`;
const awaitedTopic = (agent: string | undefined) => `types-awaited-${fingerprint(agent ?? '')}`;

export const isAwaited = ({ memory }: Channel, agent: string | undefined): boolean =>
  memory.last(awaitedTopic(agent)) !== undefined;

function markTold({ memory }: Channel, agent: string | undefined, signature: string): boolean {
  if (memory.last(toldTopic(agent)) === signature) return false;
  memory.set(toldTopic(agent), signature);
  return true;
}

/** What the agent has not been told yet. `editedFile` is the edit that this answers, if any. */
export function takeNews(channel: Channel, agent: string | undefined, editedFile?: string): News {
  const { memory, host } = channel;
  const [wasAwaited, isRunning] = [isAwaited(channel, agent), isPending(channel)];
  if (isRunning) memory.set(awaitedTopic(agent), true);
  else memory.forget(awaitedTopic(agent));
  const ledger = readLedger(memory);
  const { failure, latestEdits, checks, partial } = ledger;
  const answered = isRunning ? undefined : editedFile;
  // After an edit it is said every time, since silence there means "no errors".
  if (failure) return markTold(channel, agent, failure) || answered ? { failure } : {};

  let errors = introducedErrors(ledger);
  // With no earlier result owed, an unfinished check is worth a word only for what it has just found.
  if (isRunning && !wasAwaited) {
    errors = errors.filter(({ file }) => partial && latestEdits.includes(file));
    if (!errors.some(({ introducedIn }) => introducedIn === checks)) return {};
  }
  if (!markTold(channel, agent, signatureOf(errors)) || errors.length === 0) return {};
  const text = newErrorsText(realPath(host.projectDir), errors, answered ? [answered] : latestEdits);
  return { errors: isRunning ? `${text}\nThe latest edit is still being checked.` : text };
}
