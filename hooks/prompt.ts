import { yieldToPerson } from '../src/hooks/person-returns.ts';
import { advisePrompt } from '../src/hooks/prompt-advisor.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import { suggestSkills } from '../src/hooks/skill-suggestions.ts';
import { forgetLastTurn } from '../src/hooks/turn-memory.ts';
import { deliverLateTypeErrors } from '../src/hooks/type-feedback.ts';
import type { PromptEvent } from '../types/hooks.ts';

runHook<PromptEvent>([
  suggestSkills,
  advisePrompt,
  deliverLateTypeErrors,
  yieldToPerson,
  forgetLastTurn,
]);
