import { Refusal } from '../../io/errors.ts';
import { didYouMean, fingerprint } from '../../io/text.ts';
import { type Fields, gateCommand, readBox, readField, splitId } from './box.ts';
import { type Line, labelOf, linesOf, plainTitle, sectionsOf } from './markdown.ts';

export interface Task extends Fields {
  kind: 'task' | 'gate';
  /** What it is addressed by: the written ID, or else its position. */
  id: string;
  writtenId?: string;
  /** Names its evidence. Unlike a position, it survives tasks being added above. */
  key: string;
  text: string;
  /** The indented lines under it that are not fields. */
  details: string[];
  done: boolean;
  /** Does not hold up finishing. */
  optional?: boolean;
  /** A command from another tool's plan that might serve as the check. It never runs by itself. */
  offeredCheck?: string;
  line: number;
  mark: { offset: number; length: number };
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

const PHASE = /^[^\p{L}\d]*(?:phase\s+(\d+(?:\.\d+)?[a-z]?|[a-z]\b)|(\d+)[.)]\s)/iu;
const GATES = /^(phase )?checkpoints?$/;
const TASK_SECTIONS = [
  /^implementation tasks$/,
  /^implementation checklist$/,
  /^implementation$/,
  /^tasks$/,
];

/** In a spec file, boxes elsewhere are acceptance criteria and the like. */
function taskSectionLines(lines: Line[]): Set<Line> {
  const candidates = TASK_SECTIONS.map((title) =>
    sectionsOf(lines, title).flatMap(({ body }) => body),
  );
  return new Set(
    candidates.find((body) => body.some(({ text, fenced }) => !fenced && readBox(text))),
  );
}

function assignIds({ tasks, gates }: TaskList): void {
  const written = new Set(tasks.map(({ writtenId }) => writtenId));
  for (const [index, task] of tasks.entries()) {
    task.id = task.writtenId ?? `${written.has(String(index + 1)) ? '@' : ''}${index + 1}`;
  }
  for (const [index, gate] of gates.entries()) {
    const place = gate.phase
      ? `${gate.phase.number}.${gate.phase.gates.indexOf(gate) + 1}`
      : index + 1;
    gate.id = gate.writtenId ?? `G${place}`;
    gate.check ??= gateCommand(gate.text);
  }
  const uses = new Map<string, number>();
  for (const box of [...tasks, ...gates]) {
    const key = box.writtenId ?? `${box.kind}-${fingerprint(`${box.phase?.number}\n${box.text}`)}`;
    const earlier = uses.get(key) ?? 0;
    uses.set(key, earlier + 1);
    box.key = earlier ? `${key}-${earlier + 1}` : key;
  }
}

/** The one reader of task lists. `inSection` keeps only the boxes of a spec file's task section. */
export function readTaskList(document: string, inSection = false): TaskList {
  const lines = linesOf(document);
  const wanted = inSection ? taskSectionLines(lines) : undefined;
  const list: TaskList = { phases: [], tasks: [], gates: [], dropped: [] };
  let phase: Phase | undefined;
  let phaseLevel = 0;
  let kind: Task['kind'] = 'task';
  /** The boxes that an indented line may belong to, outermost first. */
  let parents: { indent: number; task: Task }[] = [];

  for (const line of lines) {
    if (line.fenced || !line.text.trim()) continue;
    const indent = line.text.replaceAll('\t', '    ').search(/\S/);
    parents = parents.filter((parent) => parent.indent < indent);
    const box = readBox(line.text);
    const label = labelOf(line);
    const parent = parents.at(-1)?.task;

    if (line.heading) {
      const { level, title } = line.heading;
      const [, named, numbered] = PHASE.exec(title) ?? [];
      if (level <= phaseLevel) phase = undefined;
      const number = named ?? (phase || wanted?.has(line) === false ? undefined : numbered);
      kind = GATES.test(plainTitle(title)) && !number ? 'gate' : 'task';
      if (number) {
        phase = { number, title, line: line.number, labels: new Map(), tasks: [], gates: [] };
        phaseLevel = level;
        list.phases.push(phase);
      }
    } else if (box) {
      if (wanted && !wanted.has(line)) continue;
      const { done, text, writtenId } = box;
      const mark = { offset: line.offset + box.markStart, length: box.markLength };
      const task: Task = {
        kind,
        id: '',
        key: '',
        writtenId,
        text,
        done,
        mark,
        phase,
        line: line.number,
        details: [],
        files: [],
        after: [],
      };
      for (const owner of [list, phase]) owner?.[kind === 'gate' ? 'gates' : 'tasks'].push(task);
      parents.push({ indent, task });
    } else if (label) {
      // spec-kit's "**Checkpoint**: a sentence" is a remark, not the start of a list of gates.
      kind = GATES.test(label.name) && (label.name.endsWith('s') || !label.rest) ? 'gate' : 'task';
      phase?.labels.set(label.name, label.rest);
    } else if (/^\s*[-*+] ~~/.test(line.text)) {
      const { writtenId } = splitId(line.text.slice(line.text.indexOf('~~') + 2));
      if (writtenId) list.dropped.push({ id: writtenId, line: line.number });
    } else if (parent) {
      if (!readField(line.text, parent)) parent.details.push(line.text.trim());
    } else if (/^(checkpoints|tasks):\s*$/i.test(line.text)) {
      kind = /^c/i.test(line.text) ? 'gate' : 'task';
    }
  }
  assignIds(list);
  return list;
}

/** By ID in any letter case, or by position: `3`, or `@3` where a task has 3 as its ID. */
export function findTask({ tasks, gates }: TaskList, wanted: string): Task {
  const boxes = [...tasks, ...gates];
  const name = wanted.replace(/^\[|\]$/g, '').toLowerCase();
  const named = boxes.filter(({ id }) => id.toLowerCase() === name);
  if (named.length > 1) {
    const choices = named.map((task) => `@${tasks.indexOf(task) + 1} (line ${task.line})`);
    throw new Refusal(
      `${named.length} tasks have the ID ${wanted}. Name one by position: ${choices.join(' or ')}.`,
    );
  }
  const task =
    named[0] ?? (/^[@#]?\d+$/.test(name) ? tasks[Number(name.replace(/\D/, '')) - 1] : undefined);
  if (task) return task;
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

/** The document with one box ticked or cleared, and every other character as it was. */
export function withMark(document: string, { mark, done: wasDone }: Task, done: boolean): string {
  if (done === wasDone) return document;
  return (
    document.slice(0, mark.offset) + (done ? 'x' : ' ') + document.slice(mark.offset + mark.length)
  );
}

export const isFinished = ({ tasks, gates }: Phase): boolean =>
  tasks.length > 0 && [...tasks, ...gates].every(({ done }) => done);

/** Open tasks whose `after` are all done, in order. */
export function readyTasks({ tasks }: TaskList): Task[] {
  const open = new Set(tasks.filter(({ done }) => !done).map(({ id }) => id));
  return tasks.filter(({ done, after }) => !done && !after.some((id) => open.has(id)));
}
