import type { PlanApprovedEvent } from '../../types/hooks.ts';
import { isFile } from '../io/files.ts';
import { shellQuote } from '../io/text.ts';
import { currentPlanning } from '../work/planning/planning-mode.ts';
import type { Job } from './runtime/job.ts';

export const offerTracking: Job<PlanApprovedEvent> = {
  name: 'The offer to track a plan',
  enabledBy: 'planOffer',
  run({ tool_response }, { memory }) {
    // One of our own commands is already writing this plan down.
    if (currentPlanning(memory)) return undefined;
    const file = tool_response?.filePath;
    const source =
      typeof file === 'string' && isFile(file) ? shellQuote(file) : '<a file with its text>';
    return {
      context: `This plan is forgotten with the conversation. Offer in one sentence to track it, and if the user agrees, run \`workflow new <name> --from ${source}\`.`,
    };
  },
};
