import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textAfterEdit } from '../../../src/client/edits.ts';
import { workInFolder } from '../../../src/work/catalog/layouts.ts';
import { readTaskList, withMarks } from '../../../src/work/documents/task-list.ts';
import { answersOf, saveAnswer } from '../../../src/work/notes/notes.ts';
import { amendmentsBetween } from '../../../src/work/planning/amendments.ts';
import { addItem, itemsOf, setItemStatus } from '../../../src/work/trace/items.ts';
import { validateWork } from '../../../src/work/validation/validate.ts';
import { PLAN, TASKS } from '../../support/plans.ts';
import { sandbox } from '../../support/sandbox.ts';
import { holds, soupOf } from '../../support/seeded.ts';

/** The lines of a sound document, in any order and number. */
const shuffled = (document) => soupOf(...document.split(/(?<=\n)/), '- [x] Done\n', '```\n');

function scratchWork() {
  const box = sandbox({}, { branch: false });
  return { box, work: workInFolder(box.project, box.path('plans/a')) };
}

test('any list amends nothing against itself, and a tick is blocked exactly when there is a check', () => {
  holds(shuffled(TASKS), (text) => {
    const list = readTaskList(text);
    expect(amendmentsBetween(list, readTaskList(text.replaceAll('\n', '\r\n')))).toEqual([]);
    for (const task of list.tasks.filter(({ done }) => !done)) {
      const kinds = amendmentsBetween(
        list,
        readTaskList(withMarks(text, [{ task, done: true }])),
      ).map(({ kind }) => kind);
      expect(kinds).toEqual(task.check ? ['tick'] : []);
    }
  });
});

test('every finding on any plan points at a line that exists', () => {
  const { box, work } = scratchWork();
  holds(shuffled(PLAN), shuffled(TASKS), (plan, tasks) => {
    box.write({ 'plans/a/plan.md': plan, 'plans/a/tasks.md': tasks });
    for (const { file, line } of validateWork(work))
      expect(box.read(file).split('\n')[line - 1]).toBeDefined();
  });
});

test('an item added to any document is found again, and its status changes nothing else', () => {
  const { box, work } = scratchWork();
  const document = soupOf('\n', '\n## Risks\n', '\n## Other\n', '\n- R-3: old', '\n```\n', 'text');
  holds(document, soupOf('\n', '# ', '(open)', '**', '|'), (before, words) => {
    box.write({ 'plans/a/research.md': before });
    const { id } = addItem(work, 'risk', `A ${words}.`);
    const added = box.read('plans/a/research.md');
    expect(added.split('\n')).toEqual(expect.arrayContaining(before.split('\n')));
    setItemStatus(work, id, 'accepted', undefined);
    expect(itemsOf(work).filter((item) => item.id === id)).toMatchObject([{ status: 'accepted' }]);
    expect(box.read('plans/a/research.md')).toBe(
      added.replace(`${id}** (open)`, `${id}** (accepted)`),
    );
  });
});

test('no answer can hide or add another', () => {
  const { box, work } = scratchWork();
  const text = soupOf('\n', '\n## 7. ', '\n```\n', '\n# ', '\r\n');
  holds(text, text, (question, answer) => {
    box.write({ 'plans/a/answers.md': '' });
    for (const number of [undefined, undefined, 1])
      saveAnswer(work, { number, question: `Q ${question}`, answer });
    expect(answersOf(work).map(({ number }) => number)).toEqual([1, 2]);
  });
});

test("an edit's new text goes in as it is", () => {
  holds(
    fc.string(),
    soupOf('$&', '$1', '$$', '\\'),
    fc.boolean(),
    (rest, new_string, replace_all) => {
      expect(textAfterEdit(`§${rest}`, { old_string: '§', new_string, replace_all })).toBe(
        new_string + rest,
      );
    },
  );
});
