import { guardGit } from '../src/hooks/git-guards.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import { deliverLateTypeErrors } from '../src/hooks/type-feedback.ts';
import type { ShellEvent } from '../types/hooks.ts';

runHook<ShellEvent>([guardGit, deliverLateTypeErrors]);
