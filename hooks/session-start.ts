import { keepHouse } from '../src/hooks/housekeeping.ts';
import { leavePlanningOnClear, restoreContext } from '../src/hooks/restore.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import { forgetSuggestions } from '../src/hooks/skill-usage.ts';
import type { SessionStartEvent } from '../types/hooks.ts';

runHook<SessionStartEvent>([keepHouse, forgetSuggestions, leavePlanningOnClear, restoreContext]);
