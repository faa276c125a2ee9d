/** The ways in which planning tools write tasks, and which of them to try on each kind of file. */
import { readBox } from './box.ts';
import { readBoxList } from './box-list.ts';
import { readHeadedTasks } from './headed-tasks.ts';
import { type Line, sectionsOf } from './markdown.ts';
import { emptyList, type TaskList } from './task.ts';
import { readTaskElements } from './task-elements.ts';

type Reader = (lines: Line[]) => TaskList;

const TASK_SECTIONS = [
  /^implementation tasks$/,
  /^implementation checklist$/,
  /^implementation$/,
  /^tasks$/,
];
const STORY_SECTIONS = [/^tasks (and )?subtasks$/, /^tasks( acceptance)?$/];
/** superpowers opens each plan with a quoted line that names one of its skills. */
const SUPERPOWERS_HEADER = /^>.*\bsuperpowers:/;

/** The first of these sections that has boxes. Other boxes are acceptance criteria and the like. */
function sectionWithBoxes(lines: Line[], titles: RegExp[]): Set<Line> {
  const hasBox = ({ text, fenced }: Line) => !fenced && readBox(text);
  const bodies = titles.map((title) => sectionsOf(lines, title).flatMap(({ body }) => body));
  return new Set(bodies.find((body) => body.some(hasBox)));
}

/** In Kiro, task 2 is the sum of 2.1, 2.2 and so on, so it comes after them. */
const readKiroList: Reader = (lines) => {
  const list = readBoxList(lines);
  const byId = new Map(list.tasks.map((task) => [task.writtenId, task]));
  for (const task of list.tasks) {
    const [id, parentId] = /^(.+)\.\w+$/.exec(task.writtenId ?? '') ?? [];
    const parent = parentId && byId.get(parentId);
    if (!id || !parent) continue;
    if (parent.optional) task.optional = true;
    if (task.optional) continue;
    parent.after.push(id);
    parent.parts = [...(parent.parts ?? []), task];
  }
  return list;
};

const readOpenSpecList: Reader = (lines) => readBoxList(lines, { anyMark: true });

const readTaskSection: Reader = (lines) =>
  readBoxList(lines, { within: sectionWithBoxes(lines, TASK_SECTIONS) });

const readStory: Reader = (lines) =>
  readBoxList(lines, { within: sectionWithBoxes(lines, STORY_SECTIONS), nestedAreSteps: true });

const readIfSuperpowers: Reader = (lines) =>
  lines.some(({ text }) => SUPERPOWERS_HEADER.test(text)) ? readHeadedTasks(lines) : emptyList();

/** The likeliest reader comes first. People bend every format, so most have others to try. */
export const READERS = {
  list: [readBoxList, readHeadedTasks],
  openspec: [readOpenSpecList],
  kiro: [readKiroList, readHeadedTasks],
  spec: [readIfSuperpowers, readTaskSection, readHeadedTasks, readStory, readTaskElements],
  headings: [readHeadedTasks, readTaskSection, readBoxList],
  story: [readStory, readHeadedTasks, readTaskSection],
  elements: [readTaskElements, readHeadedTasks, readTaskSection],
} satisfies Record<string, Reader[]>;

export type Format = keyof typeof READERS;
