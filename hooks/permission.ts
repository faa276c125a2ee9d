import { allowOwnCalls } from '../src/hooks/permission.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import type { ShellEvent } from '../types/hooks.ts';

runHook<ShellEvent>([allowOwnCalls]);
