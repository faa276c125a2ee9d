/** A stretch of the document's text. */
interface Span {
  offset: number;
  length: number;
}

export interface Fields {
  files: string[];
  check?: string;
  after: string[];
  /** A refactoring, which is done when the old tests pass unchanged. */
  keepsBehaviour?: boolean;
}

export interface Task extends Fields {
  kind: 'task' | 'gate';
  /** How it is written: a box in a list, a `### Task 1` heading or a `<task>` element. */
  form: 'box' | 'heading' | 'element';
  /** What it is addressed by: the written ID, or else its position. */
  id: string;
  writtenId?: string;
  /** From 1. Struck-out boxes count, so that dropping one task renames no other. */
  position: number;
  /** Names its evidence. Unlike a position, it survives tasks being added above. */
  key: string;
  text: string;
  /** The lines under it that are not fields. */
  details: string[];
  done: boolean;
  /** Does not hold up finishing. */
  optional?: boolean;
  /** The tasks that it only sums up, as Kiro's 2 does 2.1 and 2.2. */
  parts?: Task[];
  /** A command from another tool's plan that might serve as the check. It never runs by itself. */
  offeredCheck?: string;
  /** Set where the work has its tasks in several files. */
  file?: string;
  line: number;
  /** The last line that belongs to it. */
  lastLine: number;
  /** Where its `check:` is written. */
  checkLines: number[];
  /** What is in its box and in those of its steps. A task may have no box at all. */
  marks: (Span & { done: boolean })[];
  phase?: Phase;
}

export interface Phase {
  number: string;
  title: string;
  line: number;
  /** The bold labels in it, by plain name: goal, deliverable and so on. */
  labels: Map<string, string>;
  tasks: Task[];
  gates: Task[];
}

export interface TaskList {
  phases: Phase[];
  tasks: Task[];
  gates: Task[];
  /** Struck-out tasks, which keep their ID so that the rest need no renumbering. */
  dropped: { id: string; line: number }[];
}

export const emptyList = (): TaskList => ({ phases: [], tasks: [], gates: [], dropped: [] });

export function addPhase(list: TaskList, number: string, title: string, line: number): Phase {
  const phase = { number, title, line, labels: new Map(), tasks: [], gates: [] };
  list.phases.push(phase);
  return phase;
}

/**
 * Enters a task in the list and in its phase.
 * It gets its `id` and `key` once the list is whole.
 */
export function enter(
  list: TaskList,
  known: Pick<Task, 'form' | 'text' | 'line'> & Partial<Task>,
): Task {
  const task: Task = {
    kind: 'task',
    id: '',
    key: '',
    position: list.tasks.length + 1,
    done: false,
    lastLine: known.line,
    details: [],
    files: [],
    after: [],
    checkLines: [],
    marks: [],
    ...known,
  };
  const group = task.kind === 'gate' ? 'gates' : 'tasks';
  list[group].push(task);
  task.phase?.[group].push(task);
  return task;
}
