import type { Memory } from './memory.ts';

// A process serves one conversation at most, so this is not handed down through every call.
let current: Memory | undefined;

/** For entry points: the memory of the conversation that started this process, if one did. */
export function setCaller(memory: Memory | undefined): void {
  current = memory;
}

export const callerMemory = (): Memory | undefined => current;
