import { checkpointsOf, documentsOf, purposeOf, shownPath } from './contents.ts';
import type { Task } from './documents/task-list.ts';
import type { Work } from './layouts.ts';
import { specialityOf } from './speciality.ts';
import { itemsOf } from './trace/items.ts';
import { linksOf } from './trace/trace.ts';

/** All that an implementer with no context needs for one task, gathered from the work's files. */
export function briefFor(work: Work, task: Task): Record<string, string[]> {
  const linked = new Set(linksOf(task).map(({ to }) => to));
  const checkpoints = checkpointsOf(work);
  const brief: Record<string, (string | undefined)[]> = {
    task: [`${task.id} ${task.text}`, ...task.details],
    why: [purposeOf(work), task.phase?.labels.get('goal')],
    speciality: [specialityOf(task.files, task.text)],
    files: task.files,
    check: [task.check],
    covers: itemsOf(work).flatMap(({ id, text }) => (linked.has(id) ? `${id} ${text}` : [])),
    decisions: checkpoints.flatMap(({ decisions = [] }) => decisions),
    deadEnds: checkpoints.flatMap(({ deadEnds = [] }) => deadEnds),
    documents: documentsOf(work).map((file) => shownPath(work, file)),
  };
  return Object.fromEntries(
    Object.entries(brief).map(([name, lines]) => [
      name,
      lines.filter((line) => line !== undefined),
    ]),
  );
}
