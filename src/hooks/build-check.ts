import type { StopEvent } from '../../types/hooks.ts';
import { editedFiles } from '../client/edits.ts';
import { hasBackgroundWork, isFirstStop } from '../feedback/turn.ts';
import { type Channel, findChannel } from '../feedback/types/channel.ts';
import { introducedErrors, readLedger, TURN_TOPIC } from '../feedback/types/ledger.ts';
import { isAwaited, type News, takeNews } from '../feedback/types/news.ts';
import { currentText, originalOf } from '../feedback/types/originals.ts';
import { failureText, listErrors } from '../feedback/types/report.ts';
import { isPending, settingsFrom, submit, waitForAnswers } from '../feedback/types/requests.ts';
import { isFile, realPath } from '../io/files.ts';
import { count } from '../io/text.ts';
import type { Job, JobContext } from './runtime/job.ts';
import { answerWith, checkerFor } from './type-feedback.ts';

/** Leaves the formatter its share of the two minutes that the client gives the hook. */
const WAIT_MS = 75_000;

/** A turn that edited nothing checkable, with nothing left over from earlier ones, starts no checker. */
function needsLastLook(channel: Channel): boolean {
  const ledger = readLedger(channel.memory);
  const wasChecked = channel.memory.last(TURN_TOPIC) !== undefined;
  const isUnsettled = ledger.failure !== undefined || Object.keys(ledger.refused ?? {}).length > 0;
  return wasChecked || isPending(channel) || isUnsettled || introducedErrors(ledger).length > 0;
}

async function remainingErrors(event: StopEvent, context: JobContext): Promise<News> {
  const { host, config, memory } = context;
  const { buildCheck } = config.workflow.hooks;
  const typeChecker = settingsFrom(config);
  const channel = findChannel(host, event.session_id);
  if (!channel) return {};
  if (!buildCheck.enabled) {
    if (!isAwaited(channel, event.agent_id)) return {};
    await waitForAnswers(channel, typeChecker, Math.min(typeChecker.timeout, WAIT_MS));
    return takeNews(channel, event.agent_id);
  }

  const edited = editedFiles(memory)
    .map(realPath)
    .filter((file) => checkerFor(file, context));
  // With the check after each edit switched off, the whole conversation is judged as one edit.
  const edits = (typeChecker.enabled ? [] : edited.filter(isFile)).map((file) => ({
    file,
    before: originalOf(channel.memory, file),
    after: currentText(file),
  }));
  const missing = edits.map(({ file }) => checkerFor(file, context)?.missing).find(Boolean);
  if (missing && channel.memory.firstTime(missing)) context.warn(failureText(missing));
  if (edits.length === 0 && !needsLastLook(channel)) return {};
  submit(channel, typeChecker, 'check', edits);
  const isAnswered = await waitForAnswers(channel, typeChecker, WAIT_MS);
  const news = takeNews(channel, event.agent_id);
  if (!isAnswered) return { failure: `it took more than ${WAIT_MS / 1000} seconds.` };
  const ledger = readLedger(channel.memory);
  const errors = introducedErrors(ledger);
  if (ledger.failure || errors.length === 0) return news;
  const heading = `Still there: ${count(errors.length, 'type error')} that this conversation introduced.`;
  const list = listErrors(realPath(host.projectDir), errors, edited);
  return { ...news, errors: `${heading}\n${list}\nFix this, or tell the user why it stays.` };
}

export const checkBuild: Job<StopEvent> = {
  name: 'The build check',
  run(event, context) {
    // Another stop follows when the agents are done, and that one is still the turn's first.
    if (hasBackgroundWork(event) || !isFirstStop(event, context.memory, 'build')) return undefined;
    return answerWith(context, () => remainingErrors(event, context));
  },
};
