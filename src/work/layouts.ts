import { basename, dirname, join } from 'node:path';
import { isFile, isFolder, isInside, namesIn, relativePath } from '../io/files.ts';

type LayoutName = 'native' | 'openspec' | 'pair' | 'spec-kit' | 'spec-file';

/** Where a piece of work is. Paths are absolute. */
export interface Work {
  name: string;
  layout: LayoutName;
  /** The project, or the worktree of it, that holds the work. */
  root: string;
  /** May not exist yet. */
  tasksFile: string;
  /** The folder that is the work's alone: its own, or one made beside a lone file for evidence and checkpoints. */
  folder: string;
}

interface Layout {
  layout: LayoutName;
  /** Where the tasks are: `<name>` is the work's name, and `*` the last file that fits. */
  path: string;
}

const LAYOUTS: Layout[] = [
  { layout: 'native', path: 'plans/<name>/tasks.md' },
  { layout: 'openspec', path: 'openspec/changes/<name>/tasks.md' },
  { layout: 'pair', path: 'plans/<name>-tasklist.md' },
  { layout: 'pair', path: '.cwf/<name>/<name>-tasklist.md' },
  { layout: 'pair', path: 'plans/active/<name>/<name>-tasks.md' },
  { layout: 'spec-kit', path: 'specs/<name>/tasks.md' },
  { layout: 'spec-file', path: '.requirements/<name>.md' },
  { layout: 'spec-file', path: '.requirements/<name>/07-requirements-spec.md' },
  { layout: 'spec-file', path: '.WIP/<name>/plan-*.md' },
];

export const ARCHIVE = 'plans/archive';
const NOT_WORK = /^(archive|active|readme|index|[._].*)$/i;
const EARLY_DOCUMENTS = ['requirements.md', 'research.md', 'plan.md'];

const patternOf = (path: string): RegExp =>
  new RegExp(
    `^${path.replaceAll('.', '\\.').replace('*', '[^/]*').replace('<name>', '([^/]+)').replace('<name>', '\\1')}$`,
    'i',
  );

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

function worksOf(root: string, layout: Layout): Work[] {
  const [parent = '', ...rest] = layout.path.split('<name>');
  const [suffix = '', fileName] = rest.join('<name>').split('/');
  return namesIn(join(root, parent)).flatMap((entry) => {
    const name = entry.slice(0, entry.length - suffix.length);
    const path = join(root, parent, entry);
    if (!entry.toLowerCase().endsWith(suffix) || NOT_WORK.test(name)) return [];
    const tasksFile = fileName ? fileIn(path, fileName.replace('<name>', name)) : path;
    if (tasksFile) return isFile(tasksFile) ? [workOf(root, layout, name, tasksFile)] : [];
    const isDraft =
      layout.layout === 'openspec'
        ? isFolder(path)
        : layout.layout === 'native' && EARLY_DOCUMENTS.some((early) => fileIn(path, early));
    return isDraft ? [workInFolder(root, path, layout.layout)] : [];
  });
}

export const allWork = (root: string): Work[] => LAYOUTS.flatMap((layout) => worksOf(root, layout));

const ARCHIVES: [folder: string, LayoutName][] = [
  [ARCHIVE, 'native'],
  ['openspec/changes/archive', 'openspec'],
];

export const archivedWork = (root: string): Work[] =>
  ARCHIVES.flatMap(([archive, layout]) =>
    namesIn(join(root, archive))
      .map((name) => join(root, archive, name))
      .filter(isFolder)
      .map((folder) => workInFolder(root, folder, layout)),
  );

export const isInArchive = ({ root, folder }: Work): boolean =>
  ARCHIVES.some(([archive]) => isInside(join(root, archive), folder));

/** The work whose task list this would be under one of the layouts. Reads nothing. */
export function workWithTasksAt(root: string, file: string): Work | undefined {
  const path = relativePath(root, file);
  for (const layout of LAYOUTS) {
    const name = patternOf(layout.path).exec(path)?.[1];
    if (name && !NOT_WORK.test(name)) return workOf(root, layout, name, file);
  }
  return undefined;
}

/** Work at any path: a folder of documents, a task list, or a spec file with a task section. */
export function workAt(root: string, path: string): Work {
  const known =
    workWithTasksAt(root, path) ??
    (isFolder(path)
      ? [...allWork(root), ...archivedWork(root)].find(({ folder }) => folder === path)
      : undefined);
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
