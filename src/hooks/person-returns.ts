import type { PromptEvent } from '../../types/hooks.ts';
import { setUnattended } from '../work/driver/conversation.ts';
import type { Job } from './runtime/job.ts';

/** What the person says comes first. The next call of the driver takes `--auto` up again. */
export const yieldToPerson: Job<PromptEvent> = {
  name: 'Pausing the unattended run',
  run({ prompt }, { memory }) {
    // A slash command has its own hook, and the client's notices come in tags.
    if (!/^\s*[/<]/.test(prompt)) setUnattended(memory, false);
    return undefined;
  },
};
