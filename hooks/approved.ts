import { rememberApproval } from '../src/hooks/permission.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import type { ShellDoneEvent } from '../types/hooks.ts';

runHook<ShellDoneEvent>([rememberApproval]);
