import { join } from 'node:path';
import { statOf } from '../../io/files.ts';
import { readStored, type Stored } from '../../io/stored.ts';
import { shownPath } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { readyTasks, type Task, type TaskList } from '../documents/task-list.ts';
import { EVIDENCE, type Evidence } from './schema.ts';

export const evidenceFile = (work: Work, task: Task): string =>
  join(work.folder, 'evidence', `${task.key}.json`);

/**
 * An empty file says that a task is started, until it has evidence. Every branch writes the same
 * one, and none writes the evidence of a task that it only started, so their merge cannot conflict.
 */
export const startedFile = (work: Work, task: Task): string =>
  join(work.folder, 'evidence', `${task.key}.started`);

export function readEvidence(work: Work, task: Task): Stored<Evidence> {
  const file = evidenceFile(work, task);
  if (statOf(file)) {
    const remedy = `\`workflow task done ${task.id}\` records it anew.`;
    return readStored(file, EVIDENCE, { shownAs: shownPath(work, file), remedy });
  }
  const at = statOf(startedFile(work, task))?.mtime.toISOString();
  return at ? { value: { version: 1, task: task.text, state: 'started', at, failures: 0 } } : {};
}

export const evidenceOf = (work: Work, task: Task): Evidence | undefined =>
  readEvidence(work, task).value;

/** Why an open task is blocked. */
export function blockedReason(work: Work, task: Task): string | undefined {
  const evidence = task.done ? undefined : evidenceOf(work, task);
  return evidence?.state === 'blocked' ? String(evidence.reason) : undefined;
}

/** Begun, and neither done nor blocked. */
export function isInHand(work: Work, task: Task): boolean {
  const state = task.done ? undefined : evidenceOf(work, task)?.state;
  return state === 'started' || state === 'failed';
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
