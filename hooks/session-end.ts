import { savePosition } from '../src/hooks/auto-checkpoint.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import { releaseCompilers } from '../src/hooks/type-feedback.ts';
import type { SessionEndEvent } from '../types/hooks.ts';

runHook<SessionEndEvent>([savePosition, releaseCompilers]);
