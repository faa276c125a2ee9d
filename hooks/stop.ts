import { checkBuild } from '../src/hooks/build-check.ts';
import { remindOfErrorHandling } from '../src/hooks/error-reminder.ts';
import { formatEditedFiles } from '../src/hooks/format-on-stop.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import { seeWorkThrough } from '../src/hooks/unfinished-work.ts';
import type { StopEvent } from '../types/hooks.ts';

runHook<StopEvent>([formatEditedFiles, checkBuild, remindOfErrorHandling, seeWorkThrough]);
