import { basename, join } from 'node:path';
import { askGit } from '../../git/repository.ts';
import { Refusal } from '../../io/errors.ts';
import { isFile, namesIn, readText, relativePath, writeAtomic } from '../../io/files.ts';
import { fingerprint } from '../../io/text.ts';
import { type Checkpoint, readCheckpoints } from '../documents/checkpoints.ts';
import { type Line, linesOf, paragraphNamed } from '../documents/markdown.ts';
import {
  type Format,
  joinLists,
  readTaskList,
  type Task,
  type TaskList,
} from '../documents/task-list.ts';
import { applyOverlay, overlayFile } from '../documents/task-overlay.ts';
import { fileIn, type Work } from './layouts.ts';

const FORMATS: Record<Work['layout'], Format> = {
  native: 'list',
  pair: 'list',
  'spec-kit': 'list',
  openspec: 'openspec',
  kiro: 'kiro',
  'spec-file': 'spec',
  superpowers: 'headings',
  bmad: 'story',
  gsd: 'elements',
};

/** The work's files: as they are, or as a commit has them. */
interface Source {
  read(file: string): string | undefined;
  namesIn(folder: string): string[];
}

export const taskFilesOf = (work: Work): string[] => work.taskFiles ?? [work.tasksFile];

export const fileOf = (work: Work, task: Task): string => task.file ?? work.tasksFile;

function listIn(work: Work, file: string, text: string, stored: Set<string>): TaskList {
  const storedKeys = new Set(
    [...stored].map((name) => name.replace(/(\.task)?\.json$|\.started$/, '')),
  );
  const list = readTaskList(text, FORMATS[work.layout], storedKeys);
  // Each of several files may have a task 1.1, and its evidence must not depend on the other files.
  for (const box of work.taskFiles ? [...list.tasks, ...list.gates] : []) {
    box.file = file;
    box.key += `-${fingerprint(relativePath(work.folder, file))}`;
  }
  return list;
}

/** GSD ticks nothing: a plan is done once its summary is written. */
const hasSummary = ({ layout, tasksFile }: Work, source: Source): boolean =>
  layout === 'gsd' && source.read(tasksFile.replace(/PLAN\.md$/i, 'SUMMARY.md')) !== undefined;

function checkOfParts({ parts = [] }: Task): string | undefined {
  const checks = new Set(parts.flatMap(({ check }) => check ?? []));
  // Without the brackets, one check's `cd` or `||` would change what the next one means.
  const alone = (check: string) => (checks.size > 1 && /[;|&]/.test(check) ? `(${check})` : check);
  return [...checks].map(alone).join(' && ') || undefined;
}

function tasksFrom(work: Work, source: Source): TaskList {
  const stored = new Set(source.namesIn(join(work.folder, 'evidence')));
  const list = joinLists(
    taskFilesOf(work).map((file) => listIn(work, file, source.read(file) ?? '', stored)),
  );
  if (hasSummary(work, source)) for (const task of list.tasks) task.done ||= !task.marks.length;
  for (const box of stored.size > 0 ? [...list.tasks, ...list.gates] : []) {
    const file = overlayFile(work, box);
    if (stored.has(basename(file))) applyOverlay(box, file, source.read(file) ?? '');
  }
  for (const task of list.tasks) task.offeredCheck ??= checkOfParts(task);
  return list;
}

const CONFLICT_MARKER = /^(<{7}|>{7})( |$)/m;

/** Both sides of a conflict would be counted as tasks. */
function readSettled(work: Work, file: string): string | undefined {
  const text = readText(file);
  if (!text || !CONFLICT_MARKER.test(text) || !taskFilesOf(work).includes(file)) return text;
  const marker = linesOf(text).find((line) => !line.fenced && CONFLICT_MARKER.test(line.text));
  if (!marker) return text;
  const line = text.slice(0, marker.offset).split(/\r\n?|\n/).length;
  throw new Refusal(
    `${shownPath(work, file)} has conflict markers, from line ${line}. Resolve the conflict first. If each side only ticked boxes, \`workflow task merge\` says how.`,
  );
}

export const tasksOf = (work: Work): TaskList =>
  tasksFrom(work, { read: (file) => readSettled(work, file), namesIn });

/** The tasks as they would be if the task list held this text. */
export const parseTasks = (work: Work, text: string, file = work.tasksFile): TaskList =>
  tasksFrom(work, { read: (path) => (path === file ? text : readText(path)), namesIn });

/** The tasks, with their ticks and checks, as they were at a commit. */
export function tasksAt(work: Work, commit: string): TaskList {
  const object = (path: string) => `${commit}:./${relativePath(work.root, path)}`;
  const git = (...args: string[]) => askGit(work.root, ...args);
  return tasksFrom(work, {
    read: (file) => git('show', object(file)),
    namesIn: (folder) =>
      git('ls-tree', '--full-tree', '--name-only', '-z', object(folder))?.split('\0') ?? [],
  });
}

/** As paths are shown: from the project's top. */
export const shownPath = (work: Work, path = work.tasksFile): string =>
  relativePath(work.root, path);

/** A document of the work, as it is spelt on disk or would be created. */
export const documentPath = (work: Work, name: string): string =>
  fileIn(work.folder, name) ?? join(work.folder, name);

/** It exists where plan.md was taken over from elsewhere, as it was. */
export const originFile = (work: Work): string => join(work.folder, 'evidence', 'origin.json');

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
  return [...new Set([pairedPlan(work), ...taskFilesOf(work), ...own])]
    .filter((file) => /\.md$/i.test(file) && isFile(file))
    .sort((a, b) => placeOf(a) - placeOf(b));
}

export const checkpointsFile = (work: Work): string =>
  documentPath(work, work.layout === 'openspec' ? 'design.md' : 'checkpoints.md');

/** Two branches that each append to the checkpoints or the log would otherwise always conflict. */
export function mergeNotesByUnion(work: Work): void {
  const attributes = join(work.folder, '.gitattributes');
  if (!isFile(attributes))
    writeAtomic(attributes, 'checkpoints.md merge=union\nlog.md merge=union\n');
}

export const checkpointsOf = (work: Work): Checkpoint[] =>
  readCheckpoints(readText(checkpointsFile(work)) ?? '');

const PURPOSES = [
  /^(why|problem( statement)?)$/,
  /^(purpose|goals?)$/,
  /^((executive )?summary|overview|motivation)$/,
];

/** The part of a document that speaks of the whole work. */
function openingOf(work: Work, file: string): Line[] {
  // GSD has an element where the others have a heading.
  const text = (readText(file) ?? '').replace(/^<objective>$/m, '# Goal');
  // A phase's goal is not the work's, and a list states its goal before its tasks.
  const isList = file === work.tasksFile && work.layout !== 'spec-file';
  const end = text.search(isList ? /^(#+ \**phase\b|[-*+] \[.\])/im : /^#+ \**phase\b/im);
  return linesOf(end < 0 ? text : text.slice(0, end));
}

/** What the work sets out to do. Its purpose, the fallback, may be the problem instead. */
export const goalOf = (work: Work): string | undefined =>
  paragraphNamed(openingOf(work, work.tasksFile), /^goal$/) ?? purposeOf(work);

/** Why the work exists, in its own documents' words. */
export function purposeOf(work: Work): string | undefined {
  const documents = documentsOf(work).filter(
    (file) => !/(checkpoints|log|answers)\.md$/i.test(file),
  );
  for (const file of documents) {
    const opening = openingOf(work, file);
    const purpose = PURPOSES.map((name) => paragraphNamed(opening, name)).find(Boolean);
    if (purpose) return purpose;
  }
  const [first] = documents;
  const opening = linesOf((first && first !== work.tasksFile && readText(first)) || '');
  return opening.find(({ text, heading, fenced }) => !heading && !fenced && /^\p{L}/u.test(text))
    ?.text;
}
