import { checkpointsOf, documentsOf, purposeOf, shownPath, tasksOf } from './contents.ts';
import type { Task } from './documents/task-list.ts';
import type { Work } from './layouts.ts';
import { specialityOf } from './speciality.ts';
import { traceOf } from './trace/trace.ts';

/** All that an implementer with no context needs for one task, gathered from the work's files. */
export function briefFor(work: Work, task: Task): Record<string, string[]> {
  const { items } = traceOf(work, tasksOf(work));
  const covered = items.filter(({ coveredBy }) => coveredBy.includes(task.id));
  const checkpoints = checkpointsOf(work);
  const brief: Record<string, (string | undefined)[]> = {
    task: [`${task.id} ${task.text}`, ...task.details],
    why: [purposeOf(work), task.phase?.labels.get('goal')],
    speciality: [specialityOf(task.files, task.text)],
    files: task.files,
    check: [task.check],
    covers: covered.map(({ id, text }) => `${id} ${text}`),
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
