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

/** Shell commands and monitors do not count: a dev server runs on when all the work is done. */
const AGENT_TYPES = ['subagent', 'teammate', 'workflow'];
const UNFINISHED = ['running', 'pending'];

/** True when Claude has stopped only to wait for agents, whose files may be half written. */
export const hasBackgroundWork = ({ background_tasks: tasks }: StopEvent): boolean =>
  Array.isArray(tasks) &&
  tasks.some(
    ({ type = '', status = 'running' }) =>
      AGENT_TYPES.includes(type) && UNFINISHED.includes(status),
  );
