import { runHook } from '../src/hooks/runtime/run.ts';
import { noteLoadedSkill } from '../src/hooks/skill-usage.ts';
import type { SkillLoadedEvent } from '../types/hooks.ts';

runHook<SkillLoadedEvent>([noteLoadedSkill]);
