import { offerTracking } from '../src/hooks/plan-offer.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import type { PlanApprovedEvent } from '../types/hooks.ts';

runHook<PlanApprovedEvent>([offerTracking]);
