import { runHook } from '../src/hooks/runtime/run.ts';

runHook([]);
