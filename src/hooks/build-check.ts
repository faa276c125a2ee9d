import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const checkBuild: Job<HookEvent> = { name: 'checkBuild', run: () => undefined };
