import { join } from 'node:path';
import { readText, writeAtomic } from '../../io/files.ts';
import type { Shaped } from '../../io/shape.ts';
import { parseStored, VERSION_1, valueOrRefusal } from '../../io/stored.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task } from './task-list.ts';

/** What another tool's plan has no place for. One file for each task, beside its evidence. */
const OVERLAY = {
  version: VERSION_1,
  task: 'string',
  'check?': 'string',
  'files?': 'string[]',
  /** For a task that has no box to tick. */
  'done?': 'boolean',
} as const;

type Overlay = Shaped<typeof OVERLAY>;

export const keptFile = (work: Work, task: Task): string =>
  join(work.folder, 'evidence', `${task.key}.task.json`);

/** Going on without it would let the task be ticked without its check. */
function parseOverlay(file: string, text: string | undefined): Overlay | undefined {
  const remedy = 'Restore it, or delete it and run `workflow task check` again.';
  return valueOrRefusal(parseStored(text, OVERLAY, { shownAs: file, remedy }));
}

const wording = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** Fills a task in from its file. A check that is written in the plan wins. */
export function applyKept(task: Task, file: string, text: string): void {
  const kept = parseOverlay(file, text);
  if (!kept) return;
  task.check ??= kept.check;
  task.files = [...new Set([...task.files, ...(kept.files ?? [])])];
  // When a plan is renumbered, the ID comes to mean a task that nobody has done.
  const isSameTask = wording(kept.task) === wording(task.text);
  if (task.marks.length === 0 && isSameTask) task.done = kept.done ?? task.done;
}

/** Call it inside `changing`. */
export function keep(work: Work, task: Task, change: Omit<Overlay, 'version' | 'task'>): void {
  const file = keptFile(work, task);
  const old = parseOverlay(file, readText(file));
  const files = [...new Set([...(old?.files ?? []), ...(change.files ?? [])])];
  const wasDone = wording(old?.task ?? '') === wording(task.text) ? old?.done : undefined;
  const kept: Overlay = {
    version: 1,
    task: task.text,
    check: change.check ?? old?.check,
    files: files.length > 0 ? files : undefined,
    done: change.done ?? wasDone,
  };
  writeAtomic(file, `${JSON.stringify(kept, null, 2)}\n`);
}
