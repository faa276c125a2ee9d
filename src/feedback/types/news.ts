import { realPath } from '../../io/files.ts';
import type { Memory } from '../../io/memory.ts';
import { fingerprint } from '../../io/text.ts';
import type { Channel } from './channel.ts';
import { introducedErrors, type Ledger, readLedger } from './ledger.ts';
import { newErrorsText, signatureOf } from './report.ts';
import { isPending } from './requests.ts';

export interface News {
  errors?: string;
  failure?: string;
}

/** Subagents share a conversation but not a context, so each is told for itself. */
const toldTopic = (agent: string | undefined) => `types-told-${fingerprint(agent ?? '')}`;
const failedTopic = (agent: string | undefined) => `types-failed-${fingerprint(agent ?? '')}`;
const awaitedTopic = (agent: string | undefined) => `types-awaited-${fingerprint(agent ?? '')}`;

export const isAwaited = ({ memory }: Channel, agent: string | undefined): boolean =>
  memory.last(awaitedTopic(agent)) !== undefined;

function markTold(memory: Memory, topic: string, signature: string): boolean {
  if ((memory.last(topic) ?? '') === signature) return false;
  memory.set(topic, signature);
  return true;
}

function takeFailure(
  memory: Memory,
  topic: string,
  ledger: Ledger,
  answered?: string,
): string | undefined {
  const { failure, refused = {}, files, partial } = ledger;
  const causes = Object.entries(refused);
  const ofEditedFiles = causes.flatMap(([file, cause]) => (files[file]?.edited ? cause : []));
  const own = failure ?? [...new Set(ofEditedFiles)].join(' ');
  const isNews = (own !== '' || !partial) && markTold(memory, topic, own);
  // After an edit it is said every time, since silence there means "no errors".
  const concernsThisEdit = answered && (failure || refused[answered]);
  if (own) return isNews || concernsThisEdit ? own : undefined;
  // A package that only uses the edited code, such as an example that was never installed, is
  // mentioned once.
  return causes.find(([, cause]) => memory.firstTime(`${topic} ${cause}`))?.[1];
}

/** What the agent has not been told yet. `editedFile` is the edit that this answers, if any. */
export function takeNews(channel: Channel, agent: string | undefined, editedFile?: string): News {
  const { memory, host } = channel;
  const [wasAwaited, isRunning] = [isAwaited(channel, agent), isPending(channel)];
  if (isRunning) memory.set(awaitedTopic(agent), true);
  else memory.forget(awaitedTopic(agent));
  const ledger = readLedger(memory);
  const { latestEdits, checks, partial } = ledger;
  const answered = isRunning ? undefined : editedFile;
  const failure = takeFailure(memory, failedTopic(agent), ledger, answered);
  if (ledger.failure) return { failure };

  let errors = introducedErrors(ledger);
  // With no earlier result owed, an unfinished check is worth a word only for what it has just
  // found.
  if (isRunning && !wasAwaited) {
    errors = errors.filter(({ file }) => partial && latestEdits.includes(file));
    if (!errors.some(({ introducedIn }) => introducedIn === checks)) return { failure };
  }
  const isNewList = markTold(memory, toldTopic(agent), signatureOf(errors));
  if (!isNewList || errors.length === 0) return { failure };
  const edited = answered ? [answered] : latestEdits;
  const text = newErrorsText(realPath(host.projectDir), errors, edited);
  return { failure, errors: isRunning ? `${text}\nThe latest edit is still being checked.` : text };
}
