import { keepHouse } from '../src/hooks/housekeeping.ts';
import { retellLessons } from '../src/hooks/lessons.ts';
import { leaveModesOnClear, restoreContext } from '../src/hooks/restore.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import { prepareShell } from '../src/hooks/shell-setup.ts';
import { forgetSuggestions } from '../src/hooks/skill-usage.ts';
import type { SessionStartEvent } from '../types/hooks.ts';

runHook<SessionStartEvent>([
  prepareShell,
  keepHouse,
  forgetSuggestions,
  retellLessons,
  leaveModesOnClear,
  restoreContext,
]);
