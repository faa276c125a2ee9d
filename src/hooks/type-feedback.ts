import type {
  AfterEditEvent,
  BeforeEditEvent,
  HookEvent,
  SessionEndEvent,
} from '../../types/hooks.ts';
import { editedPath } from '../client/edits.ts';
import { beginTurn } from '../feedback/turn.ts';
import { findChannel, openChannel } from '../feedback/types/channel.ts';
import { TURN_TOPIC } from '../feedback/types/ledger.ts';
import { isAwaited, type News, takeNews } from '../feedback/types/news.ts';
import {
  currentText,
  keepOriginal,
  takeSnapshot,
  textBefore,
} from '../feedback/types/originals.ts';
import { failureText } from '../feedback/types/report.ts';
import {
  isPending,
  leave,
  resume,
  submit,
  waitForAnswers,
  warmUp,
} from '../feedback/types/requests.ts';
import { hasCompiler, isCheckable, isScript } from '../feedback/types/scope.ts';
import { messageOf } from '../io/errors.ts';
import { realPath } from '../io/files.ts';
import type { Answer, Job, JobContext } from './runtime/job.ts';

/** The client ends the hook after a minute. */
const MAX_WAIT_MS = 55_000;
const NO_COMPILER =
  'TypeScript is not installed in the project, so no edit is checked until it is.';

/** Silence would read as "no errors", so the model hears of a failure as well as the person. */
export async function answerWith({ warn }: JobContext, find: () => Promise<News>): Promise<Answer> {
  const { errors, failure }: News = await find().catch((error) => ({ failure: messageOf(error) }));
  if (!failure) return { context: errors };
  warn(failureText(failure));
  return { context: [errors ?? [], failureText(failure)].flat().join('\n') };
}

/** The edited file, if some check will need its earlier text. */
function followedFile(event: BeforeEditEvent | AfterEditEvent, { config }: JobContext) {
  const path = editedPath(event);
  if (!path || !isScript(path)) return undefined;
  const { typeChecker, buildCheck, errorHandlingReminder } = config.workflow.hooks;
  const file = realPath(path);
  const isTyped = (typeChecker.enabled || buildCheck.enabled) && isCheckable(file);
  const isCheckedAtStop = errorHandlingReminder.enabled || (isTyped && !typeChecker.enabled);
  return isTyped || isCheckedAtStop
    ? { file, isCheckedNow: isTyped && typeChecker.enabled, isCheckedAtStop }
    : undefined;
}

async function lateNews(event: HookEvent, { host, config }: JobContext): Promise<News> {
  const channel = config.workflow.hooks.typeChecker.enabled && findChannel(host, event.session_id);
  if (!channel || !isAwaited(channel, event.agent_id)) return {};
  if (isPending(channel)) resume(channel, config.workflow.hooks.typeChecker);
  return takeNews(channel, event.agent_id);
}

export const prepareTypeCheck: Job<BeforeEditEvent> = {
  name: 'Preparing the type check',
  run(event, context) {
    const followed = followedFile(event, context);
    if (!followed) return undefined;
    const channel = openChannel(context.host, event.session_id);
    const after = takeSnapshot(channel.memory, followed.file);
    const settings = context.config.workflow.hooks.typeChecker;
    if (followed.isCheckedNow && settings.engine === 'resident' && hasCompiler(followed.file))
      warmUp(channel, settings, { file: followed.file, after });
    return undefined;
  },
};

export const reportTypeErrors: Job<AfterEditEvent> = {
  name: 'The type check',
  run: (event, context) =>
    answerWith(context, async () => {
      beginTurn(context.memory);
      const followed = followedFile(event, context);
      if (!followed) return lateNews(event, context);
      const { file, isCheckedNow, isCheckedAtStop } = followed;
      const channel = openChannel(context.host, event.session_id);
      const after = currentText(file);
      const before = textBefore(channel.memory, event, file, after);
      if (isCheckedAtStop) keepOriginal(channel.memory, file, before);
      if (!isCheckedNow) return lateNews(event, context);
      if (!hasCompiler(file))
        return channel.memory.firstTime(NO_COMPILER) ? { failure: NO_COMPILER } : {};

      const settings = context.config.workflow.hooks.typeChecker;
      submit(channel, settings, 'check', [{ file, before, after }]);
      await waitForAnswers(channel, settings, Math.min(settings.timeout, MAX_WAIT_MS));
      return takeNews(channel, event.agent_id, file);
    }),
};

/** Suits any event that can carry context. It never waits. */
export const deliverLateTypeErrors: Job<HookEvent> = {
  name: 'Delivering type errors',
  run(event, context) {
    if (event.hook_event_name === 'UserPromptSubmit') {
      beginTurn(context.memory);
      findChannel(context.host, event.session_id)?.memory.forget(TURN_TOPIC);
    }
    return answerWith(context, () => lateNews(event, context));
  },
};

export const releaseCompilers: Job<SessionEndEvent> = {
  name: 'Stopping the compiler',
  run(event, { host }) {
    const channel = findChannel(host, event.session_id);
    if (channel) leave(channel);
    return undefined;
  },
};
