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

export const overlayFile = (work: Work, task: Task): string =>
  join(work.folder, 'evidence', `${task.key}.task.json`);

/** Going on without it would let the task be ticked without its check. */
function parseOverlay(file: string, text: string | undefined): Overlay | undefined {
  const remedy = 'Restore it, or delete it and run `workflow task check` again.';
  return valueOrRefusal(parseStored(text, OVERLAY, { shownAs: file, remedy }));
}

const wording = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** Fills a task in from its file. A check that is written in the plan wins. */
export function applyOverlay(task: Task, file: string, text: string): void {
  const overlay = parseOverlay(file, text);
  if (!overlay) return;
  task.check ??= overlay.check;
  task.files = [...new Set([...task.files, ...(overlay.files ?? [])])];
  // When a plan is renumbered, the ID comes to mean a task that nobody has done.
  const isSameTask = wording(overlay.task) === wording(task.text);
  if (task.marks.length === 0 && isSameTask) task.done = overlay.done ?? task.done;
}

/** Call it inside `changing`. */
export function saveOverlay(
  work: Work,
  task: Task,
  change: Omit<Overlay, 'version' | 'task'>,
): void {
  const file = overlayFile(work, task);
  const old = parseOverlay(file, readText(file));
  const files = [...new Set([...(old?.files ?? []), ...(change.files ?? [])])];
  const wasDone = wording(old?.task ?? '') === wording(task.text) ? old?.done : undefined;
  const overlay: Overlay = {
    version: 1,
    task: task.text,
    check: change.check ?? old?.check,
    files: files.length > 0 ? files : undefined,
    done: change.done ?? wasDone,
  };
  writeAtomic(file, `${JSON.stringify(overlay, null, 2)}\n`);
}
