import { Refusal } from '../../io/errors.ts';
import { didYouMean, fingerprint } from '../../io/text.ts';
import { gateCommand, readBox } from './box.ts';
import { readBoxList } from './box-list.ts';
import { readHeadedTasks } from './headed-tasks.ts';
import { type Line, linesOf, sectionsOf } from './markdown.ts';
import { emptyList, type Phase, type Task, type TaskList } from './task.ts';
import { readTaskElements } from './task-elements.ts';

export type { Phase, Task, TaskList };

const TASK_SECTIONS = [
  /^implementation tasks$/,
  /^implementation checklist$/,
  /^implementation$/,
  /^tasks$/,
];
const STORY_SECTIONS = [/^tasks (and )?subtasks$/, /^tasks( acceptance)?$/];

/** The first of these sections that has boxes. Those elsewhere are acceptance criteria and the like. */
function sectionWithBoxes(lines: Line[], titles: RegExp[]): Set<Line> {
  const hasBox = ({ text, fenced }: Line) => !fenced && readBox(text);
  const bodies = titles.map((title) => sectionsOf(lines, title).flatMap(({ body }) => body));
  return new Set(bodies.find((body) => body.some(hasBox)));
}

/** In Kiro, task 2 is the sum of 2.1, 2.2 and so on, so it comes after them. */
function readKiroList(lines: Line[]): TaskList {
  const list = readBoxList(lines);
  const byId = new Map(list.tasks.map((task) => [task.writtenId, task]));
  for (const task of list.tasks) {
    const parent = task.writtenId?.includes('.') && byId.get(task.writtenId.replace(/\.\w+$/, ''));
    if (!parent || !task.writtenId) continue;
    if (parent.optional) task.optional = true;
    if (!task.optional) parent.after.push(task.writtenId);
  }
  return list;
}

const everyBox = (lines: Line[]) => readBoxList(lines);
const everyMark = (lines: Line[]) => readBoxList(lines, { anyMark: true });
const taskSection = (lines: Line[]) =>
  readBoxList(lines, { within: sectionWithBoxes(lines, TASK_SECTIONS) });
const storySection = (lines: Line[]) =>
  readBoxList(lines, { within: sectionWithBoxes(lines, STORY_SECTIONS), nestedAreSteps: true });
const signedPlan = (lines: Line[]) =>
  lines.some(({ text }) => /^>.*\bsuperpowers:/.test(text)) ? readHeadedTasks(lines) : emptyList();

/** The ways to read each kind of document, in order. The first that finds a task is the right one. */
const READERS = {
  list: [everyBox, readHeadedTasks],
  openspec: [everyMark],
  kiro: [readKiroList, readHeadedTasks],
  spec: [signedPlan, taskSection, readHeadedTasks, storySection, readTaskElements],
  headings: [readHeadedTasks, taskSection, everyBox],
  story: [storySection, readHeadedTasks, taskSection],
  elements: [readTaskElements, readHeadedTasks, taskSection],
} satisfies Record<string, ((lines: Line[]) => TaskList)[]>;

export type Format = keyof typeof READERS;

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

function completed(list: TaskList): TaskList {
  assignIds(list);
  assignKeys(list);
  for (const gate of list.gates) gate.check ??= gateCommand(gate.text);
  return list;
}

/**
 * The one reader of task lists. Where a document can be read in two ways, it stays with the one
 * under which evidence was stored: `storedKeys` are the keys that have some.
 */
export function readTaskList(
  document: string,
  format: Format = 'list',
  storedKeys = new Set<string>(),
): TaskList {
  const lines = linesOf(document);
  const fitsEvidence = ({ key }: Task) => storedKeys.size === 0 || storedKeys.has(key);
  const readings: TaskList[] = [];
  for (const read of READERS[format]) {
    const list = completed(read(lines));
    if (list.tasks.some(fitsEvidence)) return list;
    readings.push(list);
  }
  const hasTasks = ({ tasks }: TaskList) => tasks.length > 0;
  const hasRest = ({ gates, dropped }: TaskList) => gates.length + dropped.length > 0;
  return readings.find(hasTasks) ?? readings.find(hasRest) ?? emptyList();
}

/** The lists of several files as one. An ID that an earlier file has gives way to the task's position. */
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
  if (!phase)
    throw new Refusal(
      `There is no phase ${wanted}. The phases are: ${phases.map(({ number }) => number).join(', ') || 'none'}.`,
    );
  return phase;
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
