import { codeSpansIn } from '../documents/markdown.ts';
import { isOwed, type Task, type TaskList } from '../documents/task-list.ts';
import { type Speciality, specialityOf } from './speciality.ts';

export interface Schedule {
  batches: {
    phase: string | null;
    tasks: { id: string; text: string; files: string[]; speciality: Speciality }[];
  }[];
  /** Open tasks that cannot be scheduled: blocked, or after one that cannot be done. */
  waiting: { id: string; reason: string }[];
}

/** How many files ahead a batch looks for company, which keeps scheduling linear. */
const LOOK_AHEAD = 200;

/** spec-kit marks tasks that may run in parallel with `[P]`, and names their files in the text. */
function filesOf({ files, text }: Task): string[] {
  if (files.length > 0 || !text.startsWith('[P]')) return files;
  const words = [...codeSpansIn(text), ...text.split(/\s+/)];
  return [...new Set(words.filter((word) => /^[\w.@[\]()-]+(\/[\w.@[\]()-]+)+\.\w+$/.test(word)))];
}

/** superpowers and GSD have no `after`: each task builds on those above it, in whatever files. */
const isInSequence = ({ form }: Task): boolean => form !== 'box';

/** A glob stands for its folder. Letter case is ignored, as some file systems do. */
const territory = (entry: string): string =>
  `${entry.toLowerCase().replace(/[^/]*[*?{].*/, '')}/`.replace(/\/+$/, '/').replace(/^\/$/, '');

const overlaps = (a: string[], b: string[]): boolean =>
  a.some((x) => b.some((y) => x.startsWith(y) || y.startsWith(x)));

/**
 * Phase by phase, groups of open tasks that can run at once: `after` is respected and no file is
 * shared.
 */
export function schedule(
  list: TaskList,
  scope: Task[],
  limit: number,
  blockedReason: (task: Task) => string | undefined,
): Schedule {
  const open = scope.filter(isOwed);
  const unfinished = new Set(list.tasks.filter(isOwed).map(({ id }) => id));
  const reasons = new Map(open.map((task) => [task, blockedReason(task)]));
  const pending = new Set(open.filter((task) => !reasons.get(task)));
  const batches: Schedule['batches'] = [];

  for (;;) {
    const batch: Task[] = [];
    const taken: string[] = [];
    for (const task of pending) {
      if (batch[0] && task.phase !== batch[0].phase) break;
      if (task.after.some((id) => unfinished.has(id))) continue;
      const places = filesOf(task).map(territory);
      if (places.length === 0 || isInSequence(task)) {
        // A task that names no files could touch any, so it too runs alone and is not overtaken.
        if (batch.length === 0) batch.push(task);
        break;
      }
      if (!overlaps(places, taken)) batch.push(task);
      // Even when left out: tasks that share a file keep their order.
      taken.push(...places);
      if (batch.length === limit || taken.includes('') || taken.length > LOOK_AHEAD) break;
    }
    if (batch.length === 0) break;
    for (const task of batch) {
      pending.delete(task);
      unfinished.delete(task.id);
    }
    const tasks = batch.map((task) => ({
      id: task.id,
      text: task.text,
      files: filesOf(task),
      speciality: specialityOf(filesOf(task), task.text),
    }));
    batches.push({ phase: batch[0]?.phase?.number ?? null, tasks });
  }

  const waiting = open.flatMap((task) => {
    const blocked = reasons.get(task);
    if (blocked) return [{ id: task.id, reason: `blocked: ${blocked}` }];
    const awaited = task.after.filter((id) => unfinished.has(id));
    return pending.has(task) ? [{ id: task.id, reason: `after ${awaited.join(', ')}` }] : [];
  });
  return { batches, waiting };
}
