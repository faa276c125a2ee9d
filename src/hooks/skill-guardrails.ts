import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const guardWithSkills: Job<HookEvent> = { name: 'guardWithSkills', run: () => undefined };
