import { checkBuild } from '../src/hooks/build-check.ts';
import { remindOfErrorHandling } from '../src/hooks/error-reminder.ts';
import { formatEditedFiles } from '../src/hooks/format-on-stop.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import { watchTests } from '../src/hooks/test-watch.ts';
import { seeWorkThrough } from '../src/hooks/unfinished-work.ts';
import type { StopEvent } from '../types/hooks.ts';

// The tests are looked at first, before the formatter changes the times of files.
runHook<StopEvent>([
  watchTests,
  formatEditedFiles,
  checkBuild,
  remindOfErrorHandling,
  seeWorkThrough,
]);
