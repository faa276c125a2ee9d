import { join } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { readText, writeAtomic } from '../../io/files.ts';
import { isObject, parseOrUndefined } from '../../io/json.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task } from './task-list.ts';

/** What another tool's plan has no place for. One file for each task, beside its evidence. */
interface Kept {
  version: 1;
  task: string;
  check?: string;
  files?: string[];
  /** For a task that has no box to tick. */
  done?: boolean;
}

export const keptFile = (work: Work, task: Task): string =>
  join(work.folder, 'evidence', `${task.key}.task.json`);

/** By hand, as the schema library takes longer to load than a hook may run. */
function isKept(value: unknown): value is Kept {
  if (!isObject(value)) return false;
  const { version, task, check = '', files = [], done = false } = value;
  const isTextList = Array.isArray(files) && files.every((file) => typeof file === 'string');
  const isText = typeof task === 'string' && typeof check === 'string';
  return version === 1 && isText && isTextList && typeof done === 'boolean';
}

/** Going on without it would let the task be ticked without its check. */
function parseKept(file: string, text: string): Kept {
  const value = parseOrUndefined(text);
  if (isKept(value)) return value;
  if (isObject(value) && Number(value.version) > 1)
    throw new Refusal(`${file} was written by a later release. Update the plugin.`);
  throw new Refusal(
    `${file} is damaged. Restore it, or delete it and run \`workflow task check\` again.`,
  );
}

const wording = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** Fills a task in from its file. A check that is written in the plan wins. */
export function applyKept(task: Task, file: string, text: string): void {
  const kept = parseKept(file, text);
  task.check ??= kept.check;
  task.files = [...new Set([...task.files, ...(kept.files ?? [])])];
  // When a plan is renumbered, the ID comes to mean a task that nobody has done.
  const isSameTask = wording(kept.task) === wording(task.text);
  if (task.marks.length === 0 && isSameTask) task.done = kept.done ?? task.done;
}

/** Call it inside `changing`. */
export function keep(work: Work, task: Task, change: Omit<Kept, 'version' | 'task'>): void {
  const file = keptFile(work, task);
  const text = readText(file);
  const old = text === undefined ? undefined : parseKept(file, text);
  const files = [...new Set([...(old?.files ?? []), ...(change.files ?? [])])];
  const wasDone = wording(old?.task ?? '') === wording(task.text) ? old?.done : undefined;
  const kept: Kept = {
    version: 1,
    task: task.text,
    check: change.check ?? old?.check,
    files: files.length > 0 ? files : undefined,
    done: change.done ?? wasDone,
  };
  writeAtomic(file, `${JSON.stringify(kept, null, 2)}\n`);
}
