import { join } from 'node:path';
import { isFile, namesIn, readText, relativePath } from '../io/files.ts';
import { type Checkpoint, readCheckpoints } from './documents/checkpoints.ts';
import { linesOf, paragraphNamed } from './documents/markdown.ts';
import { readTaskList, type TaskList } from './documents/task-list.ts';
import { fileIn, type Work } from './layouts.ts';

export const parseTasks = (work: Work, text: string): TaskList =>
  readTaskList(text, work.layout === 'spec-file');

export const tasksOf = (work: Work): TaskList => parseTasks(work, readText(work.tasksFile) ?? '');

/** As paths are shown: from the project's top. */
export const shownPath = (work: Work, path = work.tasksFile): string =>
  relativePath(work.root, path);

/** A document of the work, as it is spelt on disk or would be created. */
export const documentPath = (work: Work, name: string): string =>
  fileIn(work.folder, name) ?? join(work.folder, name);

/** The plan that goes with `<name>-tasklist.md`; for any other work, the task list itself. */
export const pairedPlan = (work: Work): string =>
  work.tasksFile.replace(/-tasklist\.md$/i, '-plan.md');

const READING_ORDER = [
  /proposal|requirements|spec\.md$/i,
  /research/i,
  /plan\.md$|design/i,
  /task/i,
  /./,
];
const placeOf = (file: string): number =>
  READING_ORDER.findIndex((kind) => kind.test(file.split(/[\\/]/).at(-1) ?? ''));

/** The markdown files that exist, in the order that a newcomer would read them. */
export function documentsOf(work: Work): string[] {
  const own = namesIn(work.folder).map((name) => join(work.folder, name));
  return [...new Set([pairedPlan(work), work.tasksFile, ...own])]
    .filter((file) => /\.md$/i.test(file) && isFile(file))
    .sort((a, b) => placeOf(a) - placeOf(b));
}

export const checkpointsFile = (work: Work): string =>
  documentPath(work, work.layout === 'openspec' ? 'design.md' : 'checkpoints.md');

export const checkpointsOf = (work: Work): Checkpoint[] =>
  readCheckpoints(readText(checkpointsFile(work)) ?? '');

const PURPOSES = [
  /^(why|problem( statement)?)$/,
  /^(purpose|goals?)$/,
  /^((executive )?summary|overview|motivation)$/,
];

/** Why the work exists, in its own documents' words. */
export function purposeOf(work: Work): string | undefined {
  const documents = documentsOf(work).filter(
    (file) => !/(checkpoints|log|answers)\.md$/i.test(file),
  );
  for (const file of documents) {
    const text = readText(file) ?? '';
    // A phase's goal is not the work's, and a list states its goal before its tasks.
    const isList = file === work.tasksFile && work.layout !== 'spec-file';
    const end = text.search(isList ? /^(#+ \**phase\b|[-*+] \[.\])/im : /^#+ \**phase\b/im);
    const opening = linesOf(end < 0 ? text : text.slice(0, end));
    const purpose = PURPOSES.map((name) => paragraphNamed(opening, name)).find(Boolean);
    if (purpose) return purpose;
  }
  const [first] = documents;
  const opening = linesOf((first && first !== work.tasksFile && readText(first)) || '');
  return opening.find(({ text, heading, fenced }) => !heading && !fenced && /^\p{L}/u.test(text))
    ?.text;
}
