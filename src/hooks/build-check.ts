import type { StopEvent } from '../../types/hooks.ts';
import { isFirstStop } from '../feedback/turn.ts';
import { type Channel, findChannel } from '../feedback/types/channel.ts';
import { introducedErrors, readLedger, TURN_TOPIC } from '../feedback/types/ledger.ts';
import { isAwaited, type News, takeNews } from '../feedback/types/news.ts';
import { currentText, originalOf } from '../feedback/types/originals.ts';
import { listErrors } from '../feedback/types/report.ts';
import { isPending, submit, waitForAnswers } from '../feedback/types/requests.ts';
import { isCheckable } from '../feedback/types/scope.ts';
import { isFile, realPath } from '../io/files.ts';
import { count } from '../io/text.ts';
import { editedFiles } from './edited-files.ts';
import type { Job, JobContext } from './runtime/job.ts';
import { answerWith } from './type-feedback.ts';

/** Leaves the formatter its share of the two minutes that the client gives the hook. */
const WAIT_MS = 75_000;

/** A turn that edited no TypeScript, with nothing left over from earlier ones, starts no compiler. */
function needsLastLook(channel: Channel): boolean {
  const ledger = readLedger(channel.memory);
  const wasChecked = channel.memory.last(TURN_TOPIC) !== undefined;
  const isUnsettled = ledger.failure !== undefined || Object.keys(ledger.refused ?? {}).length > 0;
  return wasChecked || isPending(channel) || isUnsettled || introducedErrors(ledger).length > 0;
}

async function remainingErrors(
  event: StopEvent,
  { host, config, memory }: JobContext,
): Promise<News> {
  const { typeChecker, buildCheck } = config.workflow.hooks;
  const channel = findChannel(host, event.session_id);
  if (!channel) return {};
  if (!buildCheck.enabled) {
    if (!isAwaited(channel, event.agent_id)) return {};
    await waitForAnswers(channel, typeChecker, Math.min(typeChecker.timeout, WAIT_MS));
    return takeNews(channel, event.agent_id);
  }

  const edited = editedFiles(memory).map(realPath).filter(isCheckable);
  // With the check after each edit switched off, the whole conversation is judged as one edit.
  const edits = (typeChecker.enabled ? [] : edited.filter(isFile)).map((file) => ({
    file,
    before: originalOf(channel.memory, file),
    after: currentText(file),
  }));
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
  run: (event, context) =>
    isFirstStop(event, context.memory, 'build')
      ? answerWith(context, () => remainingErrors(event, context))
      : undefined,
};
