import { runHook } from '../src/hooks/runtime/run.ts';
import { noteTurnStart } from '../src/hooks/turn-start.ts';
import type { HookEvent } from '../types/hooks.ts';

runHook<HookEvent>([noteTurnStart]);
