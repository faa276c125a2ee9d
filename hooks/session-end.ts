import { savePosition } from '../src/hooks/auto-checkpoint.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import { releaseCompilers } from '../src/hooks/type-feedback.ts';
import type { SessionEndEvent } from '../types/hooks.ts';

// The client allows 1.5 s for all of this, so what starts no program comes first.
runHook<SessionEndEvent>([releaseCompilers, savePosition]);
