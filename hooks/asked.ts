import { notePrompt } from '../src/hooks/permission.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import type { ShellPromptEvent } from '../types/hooks.ts';

runHook<ShellPromptEvent>([notePrompt]);
