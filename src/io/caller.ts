import type { Memory } from './memory.ts';

// A process serves one conversation at most, so this is not handed down through every call.
// It is global since a compiled hook and the source that it loads later each have a copy of this module.
const shared = globalThis as { workflowCaller?: Memory };

/** For entry points: the memory of the conversation that started this process, if one did. */
export function setCaller(memory: Memory | undefined): void {
  shared.workflowCaller = memory;
}

export const callerMemory = (): Memory | undefined => shared.workflowCaller;
