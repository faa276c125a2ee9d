import type { StopEvent } from '../../types/hooks.ts';
import { isAskingSomething } from '../client/last-message.ts';
import { isFile } from '../io/files.ts';
import { implementingIn, isUnattended } from '../work/driver/conversation.ts';
import type { Job } from './runtime/job.ts';

const ENDED = /^(completed|failed|killed|stopped)$/;
const MAY_NEVER_END = /shell|bash|monitor/i;

/** Keeps an unattended run going, and otherwise reminds once of a task that is left half done. */
export const seeWorkThrough: Job<StopEvent> = {
  name: 'Looking for unfinished tasks',
  async run(event, { config, memory }) {
    const work = implementingIn(memory);
    if (!work || !isFile(work.tasksFile)) return undefined;
    const keepsGoing = isUnattended(memory);
    const running = event.background_tasks?.filter(({ status }) => !ENDED.test(status ?? '')) ?? [];
    // An agent ends, and wakes the conversation. A dev server never does, so a run cannot wait for it.
    if (running.some(({ type }) => !keepsGoing || !MAY_NEVER_END.test(type ?? '')))
      return undefined;
    if (isAskingSomething(event.last_assistant_message ?? '', keepsGoing)) return undefined;

    const { reminderFor, unattendedStop } = await import('../work/driver/stopping.ts');
    if (keepsGoing) return unattendedStop(work, memory, running.length > 0);
    return config.workflow.hooks.taskReminder.enabled
      ? { context: reminderFor(work, memory) }
      : undefined;
  },
};
