import { didYouMean } from '../../io/text.ts';
import type { Phase, Task, TaskList } from '../documents/task-list.ts';
import type { Flaw } from './finding.ts';

function duplicateIds({ tasks }: TaskList): Flaw[] {
  const firstLine = new Map<string, number>();
  return tasks.flatMap(({ id, file, line }) => {
    const earlier = firstLine.get(id);
    if (!earlier) firstLine.set(id, line);
    return earlier
      ? [{ file, line, message: `The ID ${id} is already used on line ${earlier}.` }]
      : [];
  });
}

/** Peels off tasks that wait for nothing; whatever is left leads into a cycle. */
function cycles(tasks: Task[], byId: Map<string, Task>): Flaw[] {
  const waitsFor = new Map(
    tasks.map((task) => [task, new Set(task.after.flatMap((id) => byId.get(id) ?? []))]),
  );
  const followers = new Map(tasks.map((task) => [task, [] as Task[]]));
  for (const [task, earlier] of waitsFor)
    for (const other of earlier) followers.get(other)?.push(task);
  const cleared = new Set(tasks.filter((task) => waitsFor.get(task)?.size === 0));
  for (const task of cleared) {
    for (const follower of followers.get(task) ?? []) {
      const earlier = waitsFor.get(follower);
      if (earlier?.delete(task) && earlier.size === 0) cleared.add(follower);
    }
  }
  return tasks.flatMap((start) => {
    const path: Task[] = [];
    let task: Task | undefined = start;
    for (; task && !cleared.has(task); [task] = waitsFor.get(task) ?? []) {
      cleared.add(task);
      path.push(task);
    }
    if (!task || !path.includes(task)) return [];
    const loop = [...path.slice(path.indexOf(task)), task].map(({ id }) => id);
    return [
      {
        file: task.file,
        line: task.line,
        message: `These tasks wait for each other in a cycle: ${loop.join(' after ')}.`,
      },
    ];
  });
}

/** What holds for a task list in any layout. */
export function orderFlaws(list: TaskList): Flaw[] {
  const byId = new Map(list.tasks.map((task) => [task.id, task]));
  const missing = list.tasks.flatMap(({ id, after, file, line }) =>
    after
      .filter((earlier) => !byId.has(earlier))
      .map((earlier) => ({
        file,
        line,
        message: `${id} is after ${earlier}, which does not exist.${didYouMean(earlier, byId.keys())}`,
      })),
  );
  const escaping = list.tasks.flatMap(({ id, files, file, line }) =>
    files
      .filter((path) => /^(\/|~|\.\.\/|[a-z]:)/i.test(path))
      .map((path) => ({
        file,
        line,
        message: `${id} names ${path}; give paths from the project's top.`,
      })),
  );
  return [...duplicateIds(list), ...missing, ...escaping, ...cycles(list.tasks, byId)];
}

/** Phases count from 1, and tasks from P<phase>.1. A struck-out task keeps its number. */
export function numberingFlaws({ phases, tasks, dropped }: TaskList): Flaw[] {
  const flaws = phases.flatMap(({ number, line }, index) =>
    number === String(index + 1)
      ? []
      : [{ line, message: `Phase ${number} should be phase ${index + 1}.` }],
  );
  const struckOut = new Set(dropped.map(({ id }) => id));
  const reached = new Map<string, number>();
  for (const { writtenId, phase, line } of tasks) {
    // A small plan may number its tasks any way, or not at all.
    if (!phase && !writtenId?.startsWith('P')) continue;
    const prefix = `P${phase?.number ?? 1}.`;
    let expected = (reached.get(prefix) ?? 0) + 1;
    while (struckOut.has(prefix + expected)) expected++;
    if (writtenId !== prefix + expected) {
      const hint = writtenId ? ` A removed task stays as "- ~~[${prefix}${expected}] text~~".` : '';
      flaws.push({
        line,
        message: `IDs are sequential: expected [${prefix}${expected}], found ${writtenId ?? 'none'}.${hint}`,
      });
    }
    const written = writtenId?.startsWith(prefix) && Number(writtenId.slice(prefix.length));
    reached.set(prefix, written || expected);
  }
  return flaws;
}

export function phaseFlaws({ number, line, labels, tasks, gates }: Phase): Flaw[] {
  const parts = {
    'a **Goal:**': labels.has('goal'),
    'a **Deliverable:**': labels.has('deliverable'),
    tasks: tasks.length > 0,
    'boxes under **Checkpoints:**': gates.length > 0,
    [`a closing statement, **Phase ${number} Complete:**`]: labels.has('phase complete'),
  };
  return Object.entries(parts).flatMap(([part, present]) =>
    present ? [] : [{ line, message: `Phase ${number} needs ${part}` }],
  );
}
