import { noteEditedFile } from '../src/hooks/edited-files.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import { reportTypeErrors } from '../src/hooks/type-feedback.ts';
import type { AfterEditEvent } from '../types/hooks.ts';

runHook<AfterEditEvent>([noteEditedFile, reportTypeErrors]);
