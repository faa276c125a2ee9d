import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const guardPlan: Job<HookEvent> = { name: 'guardPlan', run: () => undefined };
