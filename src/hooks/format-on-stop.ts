import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const formatEditedFiles: Job<HookEvent> = { name: 'formatEditedFiles', run: () => undefined };
