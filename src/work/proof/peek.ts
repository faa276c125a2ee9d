import { join } from 'node:path';
import { readText } from '../../io/files.ts';
import { isObject, parseOrUndefined } from '../../io/json.ts';
import { readyTasks, type Task, type TaskList } from '../documents/task-list.ts';
import type { Work } from '../layouts.ts';

export const evidenceFile = (work: Work, task: Task): string =>
  join(work.folder, 'evidence', `${task.key}.json`);

/** Why an open task is blocked. Skips validation, which takes longer to load than a hook may run. */
export function blockedReason(work: Work, task: Task): string | undefined {
  const evidence = task.done ? undefined : parseOrUndefined(readText(evidenceFile(work, task)));
  return isObject(evidence) && evidence.state === 'blocked' ? String(evidence.reason) : undefined;
}

/** The first `limit` tasks that can be worked on, and the blocked ones passed on the way. */
export function nextTasks(work: Work, list: TaskList, limit: number) {
  const ready: Task[] = [];
  const blocked: { id: string; reason: string }[] = [];
  for (const task of readyTasks(list)) {
    if (ready.length === limit) break;
    const reason = blockedReason(work, task);
    if (reason) blocked.push({ id: task.id, reason });
    else ready.push(task);
  }
  return { ready, blocked };
}
