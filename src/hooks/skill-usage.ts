import type { HookEvent } from '../../types/hooks.ts';
import type { Job } from './runtime/job.ts';

export const forgetSuggestions: Job<HookEvent> = { name: 'forgetSuggestions', run: () => undefined };
export const noteSlashCommand: Job<HookEvent> = { name: 'noteSlashCommand', run: () => undefined };
export const noteLoadedSkill: Job<HookEvent> = { name: 'noteLoadedSkill', run: () => undefined };
