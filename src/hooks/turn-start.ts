import type { HookEvent } from '../../types/hooks.ts';
import { findRepository } from '../git/repository.ts';
import { startOfTurn } from '../proof/turn/start.ts';
import type { Job } from './runtime/job.ts';
import { TURN, type Turn } from './turn-memory.ts';

export const noteTurnStart: Job<HookEvent> = {
  name: 'Noting the files at the start of the turn',
  run({ cwd, prompt_id: promptId }, { config, memory }) {
    if (memory.last(TURN)) return undefined;
    const repository = config.workflow.hooks.testWatch.enabled ? findRepository(cwd) : undefined;
    const turn: Turn = { promptId };
    try {
      turn.start = repository && startOfTurn(repository);
    } finally {
      // Even an empty note spares the turn's other tool calls a process.
      memory.set(TURN, turn);
    }
    return undefined;
  },
};
