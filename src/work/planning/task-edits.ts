import { isAbsolute } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { readText, rewriteText } from '../../io/files.ts';
import { oneLine } from '../../io/text.ts';
import { fileOf, parseTasks, shownPath, taskFilesOf, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { isArchived } from '../catalog/select.ts';
import { changing } from '../catalog/worktree.ts';
import { isFinished, type Task, withMarks } from '../documents/task-list.ts';
import { saveOverlay } from '../documents/task-overlay.ts';
import {
  type NewFields,
  withFields,
  withFirstTask,
  withFollowUpPhase,
  withTask,
} from '../documents/task-writing.ts';

function assertSound(work: Work, { check, files = [] }: NewFields): void {
  if (isArchived(work)) throw new Refusal(`${work.name} is archived.`);
  if (check === '') throw new Refusal('The check is empty. Give a command.');
  if (/[\r\n]/.test(check ?? ''))
    throw new Refusal('A check is one line. Join commands with &&, or put them in a script.');
  const stray = files.find((file) => isAbsolute(file) || /^(\.\.(\/|$)|$)|[\r\n]/.test(file));
  if (stray !== undefined) throw new Refusal(`"${stray}" is no path inside ${work.root}.`);
}

const unwritable = (work: Work, what: string): Refusal =>
  new Refusal(
    `Nothing was changed: ${what} would not be read back from ${shownPath(work)} as given. Word it without markdown marks, or edit the file.`,
  );

const withKey = (work: Work, key: string, text?: string, file?: string): Task | undefined => {
  const { tasks, gates } = text === undefined ? tasksOf(work) : parseTasks(work, text, file);
  return [...tasks, ...gates].find((task) => task.key === key);
};

/** Gives a task its check, and adds to its files. Returns the task as it then is. */
export function keepCheck(work: Work, { id, key }: Task, command: string, files: string[] = []) {
  const check = command.trim();
  assertSound(work, { check, files });
  return changing(work, (): Task => {
    const task = withKey(work, key);
    if (!task) throw new Refusal(`${id} was changed meanwhile. Run this again.`);
    if (task.done && task.check && task.check !== check)
      throw new Refusal(
        `${id} was finished with the check \`${task.check}\`. To change that, run \`workflow task reopen ${id}\` first.`,
      );
    const fields = { check, files: files.filter((file) => !task.files.includes(file)) };
    // Another tool already reads past a check line that is in its list.
    const isInList =
      task.checkLines.length > 0 || (work.layout === 'native' && task.form === 'box');
    const file = fileOf(work, task);
    if (!isInList) saveOverlay(work, task, fields);
    else
      rewriteText(file, (text) => {
        const changed = withFields(text, task, fields);
        if (withKey(work, key, changed, file)?.check !== check) throw unwritable(work, 'the check');
        return changed;
      });
    return withKey(work, key) ?? task;
  });
}

function firstLines({ layout }: Work, text: string): string[] {
  if (layout === 'native') return [`- [ ] [P1.1] ${text}`];
  if (layout === 'openspec') return ['## 1. Tasks', '', `- [ ] 1.1 ${text}`];
  if (layout === 'spec-kit') return [`- [ ] T001 ${text}`];
  return ['## Tasks', '', `- [ ] 1. ${text}`];
}

function withNewTask(work: Work, file: string, text: string, fields: NewFields): string {
  const document = readText(file) ?? '';
  const whole = parseTasks(work, document, file);
  const list = { ...whole, tasks: whole.tasks.filter((task) => fileOf(work, task) === file) };
  const phase = list.tasks.at(-1)?.phase;
  const isFullPhase = work.layout === 'native' && phase?.labels.has('deliverable');
  if (phase && isFullPhase && isFinished(phase) && phase === list.phases.at(-1))
    return withFollowUpPhase(document, phase, text, fields);

  // The phase's gates vouched for it without this task.
  const gates = (phase ?? list).gates.filter((gate) => fileOf(work, gate) === file);
  const reopened = withMarks(
    document,
    gates.map((task) => ({ task, done: false })),
  );
  return (
    withTask(reopened, list, text, fields) ??
    withFirstTask(reopened, firstLines(work, text), fields)
  );
}

/** Appends a task in the list's own style, and returns it. */
export function addTask(work: Work, wording: string, given: NewFields = {}): Task {
  const text = oneLine(wording);
  const fields = { ...given, check: given.check?.trim() };
  if (!text) throw new Refusal('Say what the task is.');
  assertSound(work, fields);
  return changing(work, () => {
    const file = taskFilesOf(work).at(-1) ?? work.tasksFile;
    const before = tasksOf(work).tasks;
    const isInList = work.layout === 'native' && before.every(({ form }) => form === 'box');
    const changed = withNewTask(work, file, text, isInList ? fields : {});

    const after = parseTasks(work, changed, file).tasks;
    const added = after.at(-1);
    const isAsGiven = added && (!isInList || added.check === fields.check);
    if (!isAsGiven || after.length !== before.length + 1) throw unwritable(work, 'the task');
    // First, so that a kill in between never leaves the task without its check.
    const isBoxless = added.marks.length === 0;
    if (!isInList && (fields.check || fields.files?.length || isBoxless))
      saveOverlay(work, added, { ...fields, ...(isBoxless && { done: false }) });
    rewriteText(file, () => changed);
    return withKey(work, added.key) ?? added;
  });
}
