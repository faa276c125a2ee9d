import { type Box, isCheckField, markOf, readBox, readField, splitId } from './box.ts';
import { depthOf, type Line, labelOf, plainTitle } from './markdown.ts';
import { addPhase, emptyList, enter, type Phase, type Task, type TaskList } from './task.ts';

export interface BoxRules {
  /** Only boxes on these lines count. */
  within?: Set<Line>;
  /** Any one character in brackets is a box. */
  anyMark?: boolean;
  /** A box under another is one of its steps, not a task. */
  nestedAreSteps?: boolean;
}

/** What the lines so far mean for the next one. */
interface Reading {
  rules: BoxRules;
  list: TaskList;
  phase?: Phase;
  /** The level of the heading that opened the phase. */
  phaseLevel: number;
  /** What a box is at this point. */
  kind: Task['kind'];
  droppedBoxes: number;
  /**
   * The list items that an indented line may belong to, outermost first.
   * A dropped one has no task.
   */
  parents: { indent: number; task?: Task }[];
}

const PHASE = /^[^\p{L}\d]*(?:phase\s+(\d+(?:\.\d+)?[a-z]?|[a-z]\b)|(\d+)[.)]\s)/iu;
const GATES = /^(phase )?checkpoints?$/;
const STRUCK_ITEM = /^\s*[-*+] ~~(.*)/;
const BARE_LABEL = /^(checkpoints|tasks):\s*$/i;

const counts = ({ rules }: Reading, line: Line): boolean => rules.within?.has(line) ?? true;

function onHeading(reading: Reading, line: Line, level: number, title: string): void {
  if (level <= reading.phaseLevel) reading.phase = undefined;
  const [, named, numbered] = PHASE.exec(title) ?? [];
  // "1. Setup" is a phase, unless it is a part of one or some other section of a spec.
  const mayBeNumbered = !reading.phase && counts(reading, line);
  const number = named ?? (mayBeNumbered ? numbered : undefined);
  reading.kind = !number && GATES.test(plainTitle(title)) ? 'gate' : 'task';
  if (!number) return;
  reading.phase = addPhase(reading.list, number, title, line.number);
  reading.phaseLevel = level;
}

function onLabel(reading: Reading, name: string, rest: string): void {
  // spec-kit's "**Checkpoint**: a sentence" is a remark, not the start of a list of gates.
  const isRemark = rest !== '' && !name.endsWith('s');
  reading.kind = GATES.test(name) && !isRemark ? 'gate' : 'task';
  reading.phase?.labels.set(name, rest);
}

function addStep(task: Task, line: Line, box: Box): void {
  if (box.isDropped) return;
  task.marks.push(markOf(line, box));
  task.details.push(`- ${box.content}`);
  task.done &&= box.done;
}

function onBox(reading: Reading, line: Line, box: Box): void {
  const { list, kind, phase, parents, rules } = reading;
  const parent = parents.at(-1);
  if (parent && rules.nestedAreSteps) {
    if (parent.task) addStep(parent.task, line, box);
    return;
  }
  const { done, text, writtenId } = box;
  const position = list.tasks.length + reading.droppedBoxes + 1;
  if (box.isDropped) {
    if (kind === 'task') {
      list.dropped.push({ id: writtenId ?? String(position), line: line.number });
      reading.droppedBoxes++;
    }
    parents.push({ indent: depthOf(line) });
    return;
  }
  const task = enter(list, { form: 'box', line: line.number, kind, phase, text, writtenId, done });
  task.position = position;
  task.marks.push(markOf(line, box));
  if (box.isOptional || parent?.task?.optional) task.optional = true;
  parents.push({ indent: depthOf(line), task });
}

function onText(reading: Reading, line: Line): void {
  const struck = STRUCK_ITEM.exec(line.text)?.[1];
  const parent = reading.parents.at(-1)?.task;
  if (struck !== undefined) {
    const { writtenId } = splitId(struck);
    if (writtenId) reading.list.dropped.push({ id: writtenId, line: line.number });
  } else if (parent) {
    if (!readField(line.text, parent)) parent.details.push(line.text.trim());
    if (isCheckField(line.text)) parent.checkLines.push(line.number);
  } else if (BARE_LABEL.test(line.text)) {
    reading.kind = /^checkpoints/i.test(line.text) ? 'gate' : 'task';
  }
}

function onLine(reading: Reading, line: Line): void {
  const indent = depthOf(line);
  const above = reading.parents.filter((parent) => parent.indent < indent);
  for (const { task } of above) if (task) task.lastLine = line.number;
  if (line.fenced) return;
  reading.parents = above;

  const box = readBox(line.text, reading.rules.anyMark);
  const label = labelOf(line);
  if (line.heading) onHeading(reading, line, line.heading.level, line.heading.title);
  else if (label) onLabel(reading, label.name, label.rest);
  else if (!box) onText(reading, line);
  else if (counts(reading, line)) onBox(reading, line, box);
}

/** Reads a list in which each box is a task or a gate, and headings are phases. */
export function readBoxList(lines: Line[], rules: BoxRules = {}): TaskList {
  const list = emptyList();
  const reading: Reading = {
    rules,
    list,
    phaseLevel: 0,
    kind: 'task',
    droppedBoxes: 0,
    parents: [],
  };
  for (const line of lines) if (line.text.trim()) onLine(reading, line);
  return list;
}
