import { join } from 'node:path';
import { readText } from '../../io/files.ts';
import { isObject, parseOrUndefined } from '../../io/json.ts';
import { shownPath } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { readyTasks, type Task, type TaskList } from '../documents/task-list.ts';
import type { Evidence } from './schema.ts';

export interface Stored {
  evidence?: Evidence;
  problem?: string;
  /** Written by a later release, so not ours to replace. */
  isNewer?: boolean;
}

const STATES = ['started', 'failed', 'blocked', 'done', 'reopened'];
const STANDINGS = ['proven', 'checked', 'unproven'];

export const evidenceFile = (work: Work, task: Task): string =>
  join(work.folder, 'evidence', `${task.key}.json`);

/** Looks only at what readers rely on: the schema takes longer to load than a hook may run. */
function damageIn(value: unknown): string | undefined {
  if (!isObject(value)) return 'it is not a JSON object';
  const { version, state, failures, run, proof } = value;
  if (version !== 1) return 'it has no version';
  if (!STATES.includes(String(state)) || typeof failures !== 'number') return 'it has no state';
  if (run !== undefined && !(isObject(run) && isObject(run.files))) return 'its run has no files';
  const isGraded =
    isObject(proof) && STANDINGS.includes(String(proof.standing)) && isObject(proof.change);
  return proof === undefined || isGraded ? undefined : 'its proof has no standing';
}

export function readEvidence(work: Work, task: Task): Stored {
  const file = evidenceFile(work, task);
  const text = readText(file);
  if (text === undefined) return {};
  const value = parseOrUndefined(text);
  const shown = shownPath(work, file);
  if (isObject(value) && Number(value.version) > 1)
    return {
      isNewer: true,
      problem: `${shown} was written by a later release. Update the plugin.`,
    };
  const damage = damageIn(value);
  if (!damage) return { evidence: value as Evidence };
  const remedy = `\`workflow task done ${task.id}\` records it anew.`;
  return { problem: `${shown} is damaged (${damage}). ${remedy}` };
}

export const evidenceOf = (work: Work, task: Task): Evidence | undefined =>
  readEvidence(work, task).evidence;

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
