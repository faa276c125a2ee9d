import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const restoreContext: Job<HookEvent> = { name: 'restoreContext', run: () => undefined };
