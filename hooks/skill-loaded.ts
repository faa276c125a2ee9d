import { runHook } from '../src/hooks/runtime/run.ts';
import { noteLoadedSkill } from '../src/hooks/skill-usage.ts';
import { deliverLateTypeErrors } from '../src/hooks/type-feedback.ts';
import type { SkillLoadedEvent } from '../types/hooks.ts';

runHook<SkillLoadedEvent>([noteLoadedSkill, deliverLateTypeErrors]);
