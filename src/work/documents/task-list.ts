import { Refusal } from '../../io/errors.ts';
import { didYouMean, fingerprint } from '../../io/text.ts';
import { gateCommand } from './box.ts';
import { type Format, READERS } from './formats.ts';
import { linesOf } from './markdown.ts';
import { emptyList, type Phase, type Task, type TaskList } from './task.ts';

export type { Format, Phase, Task, TaskList };

function assignIds({ tasks, gates }: TaskList): void {
  const written = new Set(tasks.map(({ writtenId }) => writtenId));
  for (const task of tasks) {
    const position = String(task.position);
    task.id = task.writtenId ?? (written.has(position) ? `@${position}` : position);
  }
  for (const [index, gate] of gates.entries()) {
    const { phase } = gate;
    const place = phase ? `${phase.number}.${phase.gates.indexOf(gate) + 1}` : index + 1;
    gate.id = gate.writtenId ?? `G${place}`;
  }
}

function assignKeys({ tasks, gates }: TaskList): void {
  const uses = new Map<string, number>();
  for (const box of [...tasks, ...gates]) {
    const key = box.writtenId ?? `${box.kind}-${fingerprint(`${box.phase?.number}\n${box.text}`)}`;
    const earlier = uses.get(key) ?? 0;
    uses.set(key, earlier + 1);
    box.key = earlier ? `${key}-${earlier + 1}` : key;
  }
}

/** Adds what can only be known once the whole list has been read. */
function completed(list: TaskList): TaskList {
  assignIds(list);
  assignKeys(list);
  for (const gate of list.gates) gate.check ??= gateCommand(gate.text);
  return list;
}

/**
 * Tries the format's readers in turn, and takes the first that finds a task.
 *
 * Some documents can be read in two ways: the boxes under `### Task 1` are its steps, or tasks
 * themselves. Evidence must not be orphaned, so a reader that finds one of `keysWithEvidence` wins.
 */
export function readTaskList(
  document: string,
  format: Format = 'list',
  keysWithEvidence = new Set<string>(),
): TaskList {
  const lines = linesOf(document);
  const fitsEvidence = ({ key }: Task) => keysWithEvidence.size === 0 || keysWithEvidence.has(key);
  const passedOver: TaskList[] = [];
  for (const read of READERS[format]) {
    const list = completed(read(lines));
    if (list.tasks.some(fitsEvidence)) return list;
    passedOver.push(list);
  }
  const hasTasks = ({ tasks }: TaskList) => tasks.length > 0;
  const hasGatesOrDropped = ({ gates, dropped }: TaskList) => gates.length + dropped.length > 0;
  return passedOver.find(hasTasks) ?? passedOver.find(hasGatesOrDropped) ?? emptyList();
}

/**
 * The lists of several files as one.
 * An ID that an earlier file has gives way to the task's position.
 */
export function joinLists(lists: TaskList[]): TaskList {
  const whole = emptyList();
  for (const { phases, tasks, gates, dropped } of lists) {
    const offset = whole.tasks.at(-1)?.position ?? 0;
    const taken = new Set([...whole.tasks, ...whole.gates].map(({ id }) => id));
    for (const task of tasks) {
      task.position += offset;
      if (taken.has(task.id) || (offset && !task.writtenId)) task.id = `@${task.position}`;
    }
    for (const gate of gates) if (taken.has(gate.id)) gate.id += `-${whole.gates.length + 1}`;
    whole.phases.push(...phases);
    whole.tasks.push(...tasks);
    whole.gates.push(...gates);
    whole.dropped.push(...dropped);
  }
  return whole;
}

/** By ID in any letter case, or by position: `3`, or `@3` where a task has 3 as its ID. */
export function findTask({ tasks, gates, dropped }: TaskList, wanted: string): Task {
  const boxes = [...tasks, ...gates];
  const name = wanted.replace(/^\[|\]$/g, '').toLowerCase();
  const named = boxes.filter(({ id }) => id.toLowerCase() === name);
  if (named.length > 1) {
    const choices = named.map((task) => `@${task.position} (line ${task.line})`);
    throw new Refusal(
      `${named.length} tasks have the ID ${wanted}. Name one by position: ${choices.join(' or ')}.`,
    );
  }
  if (named[0]) return named[0];
  const struck = dropped.find(({ id }) => id.toLowerCase() === name);
  if (struck) throw new Refusal(`${wanted} is dropped: it is struck out on line ${struck.line}.`);
  const atPosition = tasks.find(
    ({ position }) => String(position) === name.replace(/^[@#]?0*/, ''),
  );
  if (atPosition) return atPosition;
  const ids = boxes.map(({ id }) => id);
  throw new Refusal(
    `There is no task ${wanted}.${didYouMean(wanted, ids)} \`workflow status --tasks\` lists them.`,
  );
}

export function findPhase({ phases }: TaskList, wanted: string): Phase {
  const phase = phases.find(({ number }) => number === wanted);
  if (phase) return phase;
  const numbers = phases.map(({ number }) => number).join(', ') || 'none';
  throw new Refusal(`There is no phase ${wanted}. The phases are: ${numbers}.`);
}

/** The document with these tasks' boxes ticked or cleared, and every other character as it was. */
export function withMarks(document: string, changes: { task: Task; done: boolean }[]): string {
  const edits = changes
    .filter(({ task, done }) => task.done !== done)
    .flatMap(({ task, done }) => task.marks.filter((mark) => mark.done !== done));
  // From the end, as a mark may change its length.
  edits.sort((a, b) => b.offset - a.offset);
  return edits.reduce(
    (text, { offset, length, done: wasDone }) =>
      text.slice(0, offset) + (wasDone ? ' ' : 'x') + text.slice(offset + length),
    document,
  );
}

/** Open, and not optional: it stands between the work and its end. */
export const isOwed = ({ done, optional }: Pick<Task, 'done' | 'optional'>): boolean =>
  !done && !optional;

export const isFinished = ({ tasks, gates }: Pick<Phase, 'tasks' | 'gates'>): boolean =>
  tasks.length > 0 && ![...tasks, ...gates].some(isOwed);

/** Owed tasks that come after no other owed task, in order. */
export function readyTasks({ tasks }: TaskList): Task[] {
  const owed = tasks.filter(isOwed);
  const ids = new Set(owed.map(({ id }) => id));
  return owed.filter(({ after }) => !after.some((id) => ids.has(id)));
}
