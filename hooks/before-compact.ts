import { savePosition } from '../src/hooks/auto-checkpoint.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import type { PreCompactEvent } from '../types/hooks.ts';

runHook<PreCompactEvent>([savePosition]);
