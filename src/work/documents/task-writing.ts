import { lineEndOf } from '../../io/encoding.ts';
import { depthOf, type Line, linesOf, withBlockAppended } from './markdown.ts';
import type { Phase, Task, TaskList } from './task.ts';

export interface NewFields {
  check?: string;
  files?: string[];
}

/** A code span with more backticks than the text has in a row. */
function asCode(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const [ticks, pad] = ['`'.repeat(longest + 1), longest > 0 ? ' ' : ''];
  return ticks + pad + text + pad + ticks;
}

function fieldLines({ check, files = [] }: NewFields, indent: string): string[] {
  return [
    ...(files.length > 0 ? [`${indent}- files: ${files.map(asCode).join(', ')}`] : []),
    ...(check ? [`${indent}- check: ${asCode(check)}`] : []),
  ];
}

const lineAt = (document: string, number: number): Line => linesOf(document)[number - 1] as Line;
const endOf = ({ offset, text }: Line): number => offset + text.length;
const indentOf = ({ text }: Line): string => /^\s*/.exec(text)?.[0] ?? '';

function withLinesAfter(document: string, number: number, added: string[]): string {
  const end = endOf(lineAt(document, number));
  const block = added.map((line) => lineEndOf(document) + line).join('');
  return document.slice(0, end) + block + document.slice(end);
}

/** Takes a line out with the line end before it, so that the document ends as it did. */
function withoutLine(document: string, number: number): string {
  const [from, to] = [lineAt(document, number - 1), lineAt(document, number)];
  return document.slice(0, endOf(from)) + document.slice(endOf(to));
}

/** The document with these fields under a box. A check takes the place of the old one. */
export function withFields(document: string, task: Task, fields: NewFields): string {
  const own = linesOf(document).slice(task.line - 1, task.lastLine) as [Line, ...Line[]];
  const below = own.slice(1).filter(({ text, fenced }) => text.trim() && !fenced);
  const [shallowest] = below.sort((a, b) => depthOf(a) - depthOf(b)).map(indentOf);
  const textColumn = own[0].text.slice(0, own[0].text.indexOf('[')).replace(/\S/g, ' ');
  const added = fieldLines(fields, shallowest ?? textColumn);

  const replaced = fields.check ? task.checkLines : [];
  const grown = withLinesAfter(document, replaced.at(-1) ?? task.lastLine, added);
  return replaced.reduceRight(withoutLine, grown);
}

/** The ID after this one that is not taken, with as many digits: T009 gives T010. */
function idAfter(id: string, { tasks, dropped }: TaskList): string | undefined {
  const [, stem = '', digits] = /^(.*?)(\d+)[a-z]?$/i.exec(id) ?? [];
  if (!digits) return undefined;
  const taken = new Set([...tasks.map(({ writtenId }) => writtenId), ...dropped.map((d) => d.id)]);
  for (let number = Number(digits) + 1; ; number++) {
    const next = stem + String(number).padStart(digits.length, '0');
    if (!taken.has(next)) return next;
  }
}

/** The last task that is no part of another, by its indent or by its ID. */
function lastOutermost(tasks: Task[]): Task | undefined {
  return tasks.reduce<Task | undefined>((outer, task) => {
    const isNested = outer && task.line <= outer.lastLine;
    const isNumberedUnder = outer?.writtenId && task.writtenId?.startsWith(`${outer.writtenId}.`);
    return isNested || isNumberedUnder ? outer : task;
  }, undefined);
}

function boxLike(model: Task, line: Line, id: string | undefined, text: string): string {
  const bullet = line.text.slice(0, line.text.indexOf('['));
  const content = line.text.slice(line.text.indexOf(']') + 1).replace(/^\\?\*\s/, '');
  const lead = /^[\s*]*(\[\w[\w.]*\]|(?:Task )?[\w.-]+[:)]?)/.exec(content)?.[1];
  const label = id && model.writtenId && lead?.replace(model.writtenId, id);
  return `${bullet}[ ] ${label ? `${label} ` : ''}${text}`;
}

function linesOfTask(line: Line, model: Task, id: string | undefined, text: string): string[] {
  const title = `Task ${id ?? model.position + 1}: ${text}`;
  if (model.form === 'box') return [boxLike(model, line, id, text)];
  if (model.form === 'heading') {
    const step = model.marks.length > 0 ? ['', `- [ ] **Step 1: ${text}**`] : [];
    return ['', `${'#'.repeat(line.heading?.level ?? 3)} ${title}`, ...step];
  }
  const name = title.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return ['', '<task type="auto">', `  <name>${name}</name>`, '</task>'];
}

/** The document with a task after its last one, written and numbered like that one. */
export function withTask(document: string, list: TaskList, text: string, fields: NewFields) {
  const model = lastOutermost(list.tasks);
  if (!model) return undefined;
  const line = lineAt(document, model.line);
  const id = model.writtenId && idAfter(model.writtenId, list);
  const added = [
    ...linesOfTask(line, model, id, text),
    ...fieldLines(fields, `${indentOf(line)}  `),
  ];
  const lastLine = Math.max(model.lastLine, list.tasks.at(-1)?.lastLine ?? 0);
  return withLinesAfter(document, pastStruckItems(document, lastLine), added);
}

/** Struck-out tasks at the end keep their place, and their fields. */
function pastStruckItems(document: string, lastLine: number): number {
  const rest = linesOf(document).slice(lastLine);
  const end = rest.findIndex(({ text }) => !/^\s*[-*+] .{0,20}~~|^\s+\S/.test(text));
  return lastLine + (end < 0 ? rest.length : end);
}

/** The document with a block at its end, which ends in the first task. */
export function withFirstTask(document: string, opening: string[], fields: NewFields): string {
  const block = [...opening, ...fieldLines(fields, '  ')].join('\n');
  return withBlockAppended(document, block, lineEndOf(document));
}

/** The document with a phase after a finished one, whose gates it repeats. */
export function withFollowUpPhase(document: string, last: Phase, text: string, fields: NewFields) {
  const number = Number.parseInt(last.number, 10) + 1;
  const gates = last.gates.flatMap((gate) => [
    `- [ ] ${gate.text}`,
    ...fieldLines(gate.checkLines.length > 0 ? { check: gate.check } : {}, '  '),
  ]);
  const block = [
    `${'#'.repeat(lineAt(document, last.line).heading?.level ?? 2)} Phase ${number}: Follow-up`,
    '',
    `**Goal:** Settle what came up after phase ${last.number}.`,
    '**Deliverable:** The tasks below, done.',
    '',
    '**Tasks:**',
    `- [ ] [P${number}.1] ${text}`,
    ...fieldLines(fields, '  '),
    '',
    '**Checkpoints:**',
    ...gates,
    '',
    `**Phase ${number} Complete:** Nothing that came up is left open.`,
  ];
  return withBlockAppended(document, block.join('\n'), lineEndOf(document));
}
