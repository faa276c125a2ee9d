import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const remindOfErrorHandling: Job<HookEvent> = { name: 'remindOfErrorHandling', run: () => undefined };
