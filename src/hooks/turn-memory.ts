import type { PromptEvent } from '../../types/hooks.ts';
import type { TurnStart } from '../proof/turn/start.ts';
import type { Job } from './runtime/job.ts';

/** hooks/launch-once.sh looks for this topic's file. */
export const TURN = 'turn-start';

export interface Turn {
  promptId: string | undefined;
  /** Missing where nothing is watched. */
  start?: TurnStart;
}

/** An interrupted turn has no Stop, and the person may have edited files since. */
export const forgetLastTurn: Job<PromptEvent> = {
  name: 'Starting a turn',
  run({ prompt_id }, { memory }) {
    // A notice that arrives in the middle of a turn carries that turn's ID.
    if (!prompt_id || memory.last<Turn>(TURN)?.promptId !== prompt_id) memory.forget(TURN);
    return undefined;
  },
};
