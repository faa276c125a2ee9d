import { tellLessonsOfFile } from '../src/hooks/lessons.ts';
import { saveBeforeWrite } from '../src/hooks/overwrites.ts';
import { guardPlan } from '../src/hooks/plan-guard.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import { guardWithSkills } from '../src/hooks/skill-guardrails.ts';
import { prepareTypeCheck } from '../src/hooks/type-feedback.ts';
import type { BeforeEditEvent } from '../types/hooks.ts';

runHook<BeforeEditEvent>([
  guardPlan,
  guardWithSkills,
  tellLessonsOfFile,
  prepareTypeCheck,
  saveBeforeWrite,
]);
