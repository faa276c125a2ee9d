import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const guardGit: Job<HookEvent> = { name: 'guardGit', run: () => undefined };
