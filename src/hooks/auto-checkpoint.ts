import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const savePosition: Job<HookEvent> = { name: 'savePosition', run: () => undefined };
