import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const deliverLateTypeErrors: Job<HookEvent> = { name: 'deliverLateTypeErrors', run: () => undefined };
export const prepareTypeCheck: Job<HookEvent> = { name: 'prepareTypeCheck', run: () => undefined };
export const reportTypeErrors: Job<HookEvent> = { name: 'reportTypeErrors', run: () => undefined };
export const releaseCompilers: Job<HookEvent> = { name: 'releaseCompilers', run: () => undefined };
