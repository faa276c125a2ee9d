import type { StopEvent } from '../../types/hooks.ts';
import { isAskingSomething } from '../client/last-message.ts';
import { isFile } from '../io/files.ts';
import { implementingIn, isUnattended } from '../work/driver/conversation.ts';
import type { Job } from './runtime/job.ts';

/** Keeps an unattended run going, and otherwise reminds once of a task that is left half done. */
export const seeWorkThrough: Job<StopEvent> = {
  name: 'Looking for unfinished tasks',
  async run(event, { config, memory }) {
    const work = implementingIn(memory);
    if (!work || !isFile(work.tasksFile) || event.background_tasks?.length) return undefined;
    const keepsGoing = isUnattended(memory);
    if (isAskingSomething(event.last_assistant_message ?? '', keepsGoing)) return undefined;

    const { reminderFor, unattendedStop } = await import('../work/driver/stopping.ts');
    if (keepsGoing) return unattendedStop(work, memory);
    return config.workflow.hooks.taskReminder.enabled
      ? { context: reminderFor(work, memory) }
      : undefined;
  },
};
