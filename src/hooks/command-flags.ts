import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const checkCommandFlags: Job<HookEvent> = { name: 'checkCommandFlags', run: () => undefined };
