import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const advisePrompt: Job<HookEvent> = { name: 'advisePrompt', run: () => undefined };
