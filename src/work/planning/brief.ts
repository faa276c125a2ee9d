import type { Config } from '../../config/schema.ts';
import { readText } from '../../io/files.ts';
import type { Memory } from '../../io/memory.ts';
import { checkpointsOf, documentsOf, purposeOf, shownPath, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { linesOf, sectionsOf } from '../documents/markdown.ts';
import type { Task } from '../documents/task-list.ts';
import { runInProgress } from '../driver/run.ts';
import { tellLessons } from '../notes/lessons.ts';
import { traceOf } from '../trace/trace.ts';
import { specialityOf } from './speciality.ts';

export type Brief = Record<string, string[]>;

/** What a plan asks of all its tasks. */
function constraintsOf({ tasksFile }: Work): string[] {
  const [section] = sectionsOf(linesOf(readText(tasksFile) ?? ''), /^global constraints$/);
  const body = section?.body ?? [];
  const end = body.findIndex(({ heading }) => heading);
  return body
    .slice(0, end < 0 ? undefined : end)
    .flatMap(({ text }) => (/\w/.test(text) ? text : []));
}

/** All that an implementer with no context needs for one task, gathered from the work's files. */
export function briefFor(work: Work, task: Task, config: Config, memory?: Memory): Brief {
  const { items } = traceOf(work, tasksOf(work));
  const covered = items.filter(({ coveredBy }) => coveredBy.includes(task.id));
  const checkpoints = checkpointsOf(work);
  const worktree = runInProgress(work)?.worktrees[task.key]?.folder;
  const brief: Record<string, (string | undefined)[]> = {
    task: [`${task.id} ${task.text}`, ...task.details],
    worktree: [worktree && `${worktree} (make every edit of this task there)`],
    why: [purposeOf(work), task.phase?.labels.get('goal')],
    constraints: constraintsOf(work),
    speciality: [specialityOf(task.files, task.text)],
    files: task.files,
    check: [task.check],
    covers: covered.map(({ id, text }) => `${id} ${text}`),
    lessons: config.workflow.hooks.lessons.enabled
      ? tellLessons(work.root, task.files, memory)
      : [],
    decisions: checkpoints.flatMap(({ decisions = [] }) => decisions),
    deadEnds: checkpoints.flatMap(({ deadEnds = [] }) => deadEnds),
    documents: documentsOf(work).map((file) => shownPath(work, file)),
  };
  const known = (lines: (string | undefined)[]) => lines.filter((line) => line !== undefined);
  return Object.fromEntries(Object.entries(brief).map(([name, lines]) => [name, known(lines)]));
}

export const briefText = (brief: Brief): string =>
  Object.entries(brief)
    .filter(([, lines]) => lines.length > 0)
    .map(([name, lines]) => `${name}: ${lines.join('\n  ')}`)
    .join('\n');
