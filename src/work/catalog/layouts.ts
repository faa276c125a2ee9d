import { basename, dirname, join } from 'node:path';
import { isFile, isFolder, isInside, namesIn, readText, relativePath } from '../../io/files.ts';
import { hasTaskHeading } from '../documents/headed-tasks.ts';
import { trackedFiles } from '../openspec/changes.ts';
import { openSpecHome, savedSetup } from '../openspec/setup.ts';

type LayoutName =
  | 'native'
  | 'openspec'
  | 'pair'
  | 'spec-kit'
  | 'spec-file'
  | 'superpowers'
  | 'kiro'
  | 'bmad'
  | 'gsd';

/** Where a piece of work is. Paths are absolute. */
export interface Work {
  name: string;
  layout: LayoutName;
  /**
   * Where its checks run and its paths start: the project, a worktree of it, or a package in it.
   */
  root: string;
  /** May not exist yet. */
  tasksFile: string;
  /** Where an OpenSpec schema tracks a glob: every file that has tasks, `tasksFile` first. */
  taskFiles?: string[];
  /** The OpenSpec store that holds the work's files, outside the project. */
  store?: string;
  /**
   * The folder that is the work's alone: its own, or one made beside a lone file for evidence and
   * checkpoints.
   */
  folder: string;
}

interface Layout {
  layout: LayoutName;
  /** Where the tasks are: `<name>` is the work's name, and `*` the last file that fits. */
  path: string;
  /** For a folder that holds other documents too: whether one of them is work. */
  holds?(document: string): boolean;
}

const isPlan = (document: string): boolean =>
  hasTaskHeading(document) || /^#+ (implementation )?tasks\s+[-*+] \[.\]/im.test(document);
const isStory = (document: string): boolean => /^#+ \W*tasks\b/im.test(document);

const LAYOUTS: Layout[] = [
  { layout: 'native', path: 'plans/<name>/tasks.md' },
  { layout: 'pair', path: 'plans/<name>-tasklist.md' },
  { layout: 'pair', path: '.cwf/<name>/<name>-tasklist.md' },
  { layout: 'pair', path: 'plans/active/<name>/<name>-tasks.md' },
  { layout: 'spec-kit', path: 'specs/<name>/tasks.md' },
  { layout: 'spec-file', path: '.requirements/<name>.md' },
  { layout: 'spec-file', path: '.requirements/<name>/07-requirements-spec.md' },
  { layout: 'spec-file', path: '.WIP/<name>/plan-*.md' },
  { layout: 'superpowers', path: 'docs/superpowers/plans/<name>.md' },
  { layout: 'superpowers', path: 'docs/plans/<name>.md', holds: isPlan },
  { layout: 'kiro', path: '.kiro/specs/<name>/tasks.md' },
  { layout: 'bmad', path: '_bmad-output/implementation-artifacts/<name>.md', holds: isStory },
  { layout: 'bmad', path: 'docs/sprint-artifacts/<name>.md', holds: isStory },
  { layout: 'bmad', path: 'docs/stories/<name>.md', holds: isStory },
];

const CHANGES = 'openspec/changes';
/** Groups: the phase's name without its number, and the plan's number. */
const GSD_PLAN = /^\.planning\/(?:phases|quick)\/(?:[\d.]+-)?([^/]+)\/(?:([^/]+)-)?PLAN\.md$/;

/**
 * These tools leave every old plan lying about, so finding one does not show that anyone wants it
 * tracked.
 */
export const isKeptForever = ({ layout }: Work): boolean =>
  ['superpowers', 'kiro', 'bmad', 'gsd'].includes(layout);

export const ARCHIVE = 'plans/archive';
const NOT_WORK = /^(archive|active|readme|index|[._].*)$/i;
const EARLY_DOCUMENTS = ['requirements.md', 'research.md', 'plan.md'];

function patternOf(path: string): RegExp {
  const withGlob = path.replaceAll('.', '\\.').replace('*', '[^/]*');
  const withName = withGlob.replace('<name>', '([^/]+)').replace('<name>', '\\1');
  return new RegExp(`^${withName}$`, 'i');
}

const besideFile = (file: string, name: string): string => join(dirname(file), '.workflow', name);

function workOf(root: string, { layout, path }: Layout, name: string, tasksFile: string): Work {
  return {
    name,
    layout,
    root,
    tasksFile,
    folder: path.includes('<name>/') ? dirname(tasksFile) : besideFile(tasksFile, name),
  };
}

/** The file as it is spelt on disk, in whatever letter case. */
export function fileIn(folder: string, name: string): string | undefined {
  const pattern = patternOf(name.replace(/[^\w.*-]/g, '\\$&'));
  const found = namesIn(folder).findLast((candidate) => pattern.test(candidate));
  return found && join(folder, found);
}

export function workInFolder(root: string, folder: string, layout: LayoutName = 'native'): Work {
  return {
    name: basename(folder),
    layout,
    root,
    folder,
    tasksFile: fileIn(folder, 'tasks.md') ?? join(folder, 'tasks.md'),
  };
}

/** An OpenSpec change, with its tasks where its schema has them. */
export function changeInFolder(root: string, folder: string, setup = savedSetup(root)): Work {
  const change = workInFolder(root, folder, 'openspec');
  if (!setup) return change;
  return {
    ...change,
    ...trackedFiles(setup, folder),
    ...(setup.home !== root && { store: setup.home }),
  };
}

const foldersIn = (parent: string): string[] =>
  namesIn(parent)
    .map((name) => join(parent, name))
    .filter(isFolder);

function changesOf(root: string): Work[] {
  const setup = savedSetup(root);
  return foldersIn(join(setup?.home ?? root, CHANGES))
    .filter((folder) => !NOT_WORK.test(basename(folder)))
    .map((folder) => changeInFolder(root, folder, setup));
}

function gsdPlanAt(root: string, tasksFile: string): Work | undefined {
  const [, phase, number] = GSD_PLAN.exec(relativePath(root, tasksFile)) ?? [];
  if (!phase) return undefined;
  const name = number ? `${number}-${phase}` : phase;
  return { name, layout: 'gsd', root, tasksFile, folder: besideFile(tasksFile, name) };
}

const gsdPlansOf = (root: string): Work[] =>
  ['phases', 'quick']
    .flatMap((kind) => foldersIn(join(root, '.planning', kind)))
    .flatMap((folder) => namesIn(folder).map((name) => join(folder, name)))
    .flatMap((file) => gsdPlanAt(root, file) ?? []);

/** One that cannot be read is listed, so that the cause is shown. */
function isWorkFile({ holds }: Layout, file: string): boolean {
  try {
    return isFile(file) && (holds?.(readText(file) ?? '') ?? true);
  } catch {
    return true;
  }
}

function worksOf(root: string, layout: Layout): Work[] {
  const [parent = '', ...rest] = layout.path.split('<name>');
  const [suffix = '', fileName] = rest.join('<name>').split('/');
  return namesIn(join(root, parent)).flatMap((entry) => {
    const name = entry.slice(0, entry.length - suffix.length);
    const path = join(root, parent, entry);
    if (!entry.toLowerCase().endsWith(suffix) || NOT_WORK.test(name)) return [];
    const tasksFile = fileName ? fileIn(path, fileName.replace('<name>', name)) : path;
    if (tasksFile)
      return isWorkFile(layout, tasksFile) ? workOf(root, layout, name, tasksFile) : [];
    const mayBeDraft = layout.layout === 'native' || layout.layout === 'kiro';
    const isDraft = mayBeDraft && EARLY_DOCUMENTS.some((early) => fileIn(path, early));
    return isDraft ? workInFolder(root, path, layout.layout) : [];
  });
}

/** The work of this root alone, not that of packages in it. */
export const allWork = (root: string): Work[] => [
  ...LAYOUTS.flatMap((layout) => worksOf(root, layout)),
  ...changesOf(root),
  ...gsdPlansOf(root),
];

export const changeArchive = (root: string): string => join(openSpecHome(root), CHANGES, 'archive');

export const archivedWork = (root: string): Work[] => [
  ...foldersIn(join(root, ARCHIVE)).map((folder) => workInFolder(root, folder)),
  ...foldersIn(changeArchive(root)).map((folder) => changeInFolder(root, folder)),
];

export const isInArchive = ({ root, store = root, folder }: Work): boolean =>
  isInside(join(root, ARCHIVE), folder) || isInside(join(store, CHANGES, 'archive'), folder);

/** The change in whose folder a path lies. */
function changeHolding(root: string, path: string): Work | undefined {
  const changes = join(openSpecHome(root), CHANGES);
  const [name = ''] = relativePath(changes, path).split('/');
  const isInChange = name && isInside(changes, path) && !NOT_WORK.test(name);
  return isInChange ? changeInFolder(root, join(changes, name)) : undefined;
}

/** The work whose task list this is, or would be, under one of the layouts. */
export function workWithTasksAt(root: string, file: string): Work | undefined {
  const change = changeHolding(root, file);
  const tracked = change ? (change.taskFiles ?? [change.tasksFile]) : [];
  if (tracked.includes(file)) return change;
  const path = relativePath(root, file);
  for (const layout of LAYOUTS) {
    const name = patternOf(layout.path).exec(path)?.[1];
    const isOtherDocument = name && layout.holds && !isWorkFile(layout, file);
    if (name && !NOT_WORK.test(name) && !isOtherDocument) return workOf(root, layout, name, file);
  }
  return gsdPlanAt(root, file);
}

/** Work at any path: a folder of documents, a task list, or a spec file with a task section. */
export function workAt(root: string, path: string): Work {
  const workInThisFolder = () =>
    [...allWork(root), ...archivedWork(root)].find(({ folder }) => folder === path);
  const known = isFolder(path) ? workInThisFolder() : workWithTasksAt(root, path);
  if (known) return known;
  if (isFolder(path)) return workInFolder(root, path);
  if (/^tasks\.md$/i.test(basename(path)) && dirname(path) !== root)
    return workInFolder(root, dirname(path));
  const name = basename(path).replace(/\.\w+$/, '');
  const isWholeList = /(^|[-_])(tasks|tasklist|todo)$/i.test(name);
  return {
    name,
    layout: isWholeList ? 'pair' : 'spec-file',
    root,
    tasksFile: path,
    folder: besideFile(path, name),
  };
}
