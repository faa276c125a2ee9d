import type { StopEvent } from '../../types/hooks.ts';
import type { Memory } from '../io/memory.ts';

const TOPIC = 'finished-jobs';

/** A prompt or an edit shows that work goes on, so the next stop ends another turn. */
export const beginTurn = (memory: Memory): void => memory.forget(TOPIC);

/** True once for each job and turn, and never while Claude is continuing because of a stop hook. */
export function isFirstStop(event: StopEvent, memory: Memory, job: string): boolean {
  if (event.stop_hook_active || memory.all(TOPIC).includes(job)) return false;
  memory.add(TOPIC, job);
  return true;
}
