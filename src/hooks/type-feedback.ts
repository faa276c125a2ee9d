import type {
  AfterEditEvent,
  BeforeEditEvent,
  HookEvent,
  SessionEndEvent,
} from '../../types/hooks.ts';
import { editedPath } from '../client/edits.ts';
import { type Assignment, assignmentOf } from '../feedback/checkers/assignment.ts';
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
  settingsFrom,
  submit,
  waitForAnswers,
  warmUp,
} from '../feedback/types/requests.ts';
import { isScript } from '../feedback/types/scope.ts';
import { messageOf } from '../io/errors.ts';
import { realPath } from '../io/files.ts';
import type { Answer, Job, JobContext } from './runtime/job.ts';

/** The client ends the hook after a minute. */
const MAX_WAIT_MS = 55_000;

/** Silence would read as "no errors", so the model hears of a failure as well as the person. */
export async function answerWith({ warn }: JobContext, find: () => Promise<News>): Promise<Answer> {
  const { errors, failure }: News = await find().catch((error) => ({ failure: messageOf(error) }));
  if (!failure) return { context: errors };
  warn(failureText(failure));
  return { context: [errors ?? [], failureText(failure)].flat().join('\n') };
}

export function checkerFor(file: string, { host, config }: JobContext): Assignment | undefined {
  const { servers } = settingsFrom(config);
  return assignmentOf(file, { projectDir: realPath(host.projectDir), env: host.env, servers });
}

/** The edited file, if some check will need its earlier text. */
function followedFile(event: BeforeEditEvent | AfterEditEvent, context: JobContext) {
  const path = editedPath(event);
  if (!path) return undefined;
  const { typeChecker, buildCheck, errorHandlingReminder } = context.config.workflow.hooks;
  const file = realPath(path);
  const checker = typeChecker.enabled || buildCheck.enabled ? checkerFor(file, context) : undefined;
  const isReminded = errorHandlingReminder.enabled && isScript(file);
  if (!checker && !isReminded) return undefined;
  return {
    file,
    missing: checker?.missing,
    isCheckedNow: checker !== undefined && typeChecker.enabled,
    isCheckedAtStop: isReminded || !typeChecker.enabled,
  };
}

async function lateNews(event: HookEvent, { host, config }: JobContext): Promise<News> {
  const channel = config.workflow.hooks.typeChecker.enabled && findChannel(host, event.session_id);
  if (!channel || !isAwaited(channel, event.agent_id)) return {};
  if (isPending(channel)) resume(channel, settingsFrom(config));
  return takeNews(channel, event.agent_id);
}

export const prepareTypeCheck: Job<BeforeEditEvent> = {
  name: 'Preparing the type check',
  run(event, context) {
    const followed = followedFile(event, context);
    if (!followed) return undefined;
    const channel = openChannel(context.host, event.session_id);
    const after = takeSnapshot(channel.memory, followed.file);
    const settings = settingsFrom(context.config);
    if (followed.isCheckedNow && settings.engine === 'resident' && !followed.missing)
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
      const { file, missing, isCheckedNow, isCheckedAtStop } = followed;
      const channel = openChannel(context.host, event.session_id);
      const after = currentText(file);
      const before = textBefore(channel.memory, event, file, after);
      if (isCheckedAtStop) keepOriginal(channel.memory, file, before);
      if (!isCheckedNow) return lateNews(event, context);
      if (missing) return channel.memory.firstTime(missing) ? { failure: missing } : {};

      const settings = settingsFrom(context.config);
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
