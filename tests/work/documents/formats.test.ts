import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readLines } from '../../../src/io/markdown.ts';
import { READERS } from '../../../src/work/documents/formats.ts';
import { readTaskList, readyTasks, withMarks } from '../../../src/work/documents/task-list.ts';
import { withTask } from '../../../src/work/documents/task-writing.ts';
import { GSD, KIRO, STORY, SUPERPOWERS } from '../../support/other-plans.ts';
import { holds, soupOf } from '../../support/seeded.ts';

const linesIn = (plan) => plan.split(/(?<=\n)/);
const anyFormat = fc.constantFrom(...Object.keys(READERS));
/** The lines of every tool's plan, in any order and number. */
const anyPlan = soupOf(...[GSD, KIRO, STORY, SUPERPOWERS].flatMap(linesIn));
const factsOf = ({ id, key, text, done, files, offeredCheck, line }) => ({
  id,
  key,
  text,
  done,
  files,
  offeredCheck,
  line,
});
const factsIn = (plan, format) => readTaskList(plan, format).tasks.map(factsOf);

test('the lines of any text, put together, are that text', () => {
  holds(soupOf('\n', '\r\n', '\r', '```', '~~~md', '😀'), (text) => {
    const lines = readLines(text, 'ignored');
    expect(lines.map((line) => line.text + line.end).join('')).toBe(text);
    for (const line of lines) expect(text.startsWith(line.text, line.start)).toBe(true);
  });
});

test('a plan reads the same with any line ends', () => {
  holds(anyPlan, anyFormat, fc.constantFrom('\r\n', '\r'), (plan, format, end) => {
    expect(factsIn(plan.replaceAll('\n', end), format)).toEqual(factsIn(plan, format));
  });
});

test('no two tasks of any plan share their evidence', () => {
  holds(anyPlan, anyFormat, (plan, format) => {
    const keys = factsIn(plan, format).map(({ key }) => key);
    expect(keys).toEqual([...new Set(keys)]);
  });
});

test('a plan that is quoted in a code block has no tasks', () => {
  holds(anyPlan, anyFormat, (plan, format) => {
    expect(factsIn(`Sample:\n\n~~~~~text\n${plan}\n~~~~~\n`, format)).toEqual([]);
  });
});

test('ticking every task of any plan renames none', () => {
  holds(anyPlan, anyFormat, (plan, format) => {
    const { tasks } = readTaskList(plan, format);
    const ticked = withMarks(
      plan,
      tasks.map((task) => ({ task, done: true })),
    );
    expect(factsIn(ticked, format)).toEqual(
      tasks.map((task) => ({ ...factsOf(task), done: task.done || task.marks.length > 0 })),
    );
  });
});

test('a Kiro list with required work left always has a task that is ready', () => {
  const ids = fc.shuffledSubarray(['1.', '1.1', '1.2', '1.2.1', '2.', '2.1', '3.1']);
  const marks = fc.infiniteStream(fc.constantFrom('[ ]', '[x]', '[ ]*', '[-]'));
  holds(ids, marks, (order, mark) => {
    const plan = order.map((id) => `- ${mark.next().value} ${id} Do it\n`).join('');
    const list = readTaskList(plan, 'kiro');
    const hasWorkLeft = list.tasks.some(({ done, optional }) => !done && !optional);
    expect(readyTasks(list).length > 0).toBe(hasWorkLeft);
  });
});

test("a GSD task's name is read back as it was added, whatever marks it holds", () => {
  const name = soupOf('<', '>', '&', '&lt;', '</name>', '</task>', '"').map((text) =>
    `a${text}z`.replace(/\s+/g, ' '),
  );
  holds(name, (text) => {
    const grown = withTask(GSD, readTaskList(GSD, 'elements'), text, {});
    expect(factsIn(grown, 'elements')).toEqual([
      ...factsIn(GSD, 'elements'),
      expect.objectContaining({ text }),
    ]);
  });
});
