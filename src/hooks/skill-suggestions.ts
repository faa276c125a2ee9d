import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const suggestSkills: Job<HookEvent> = { name: 'suggestSkills', run: () => undefined };
