import { basename, dirname, join } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { isFolder, isInside, realPath, relativePath, statOf } from '../../io/files.ts';
import { valueOrRefusal } from '../../io/stored.ts';
import { openSpecHome } from '../openspec/setup.ts';
import { choiceIn, clearChoice, noteChoice, pointerPath } from './conversation-choice.ts';
import { changeInFolder, type Work, workAt, workInFolder } from './layouts.ts';
import {
  changeFile,
  changeFileIfSound,
  readChangeFile,
  textAt,
  updateChangeFile,
} from './openspec-pointer.ts';
import { ownPointer, packageIn, pointerFile, removePointer, writePointer } from './own-pointer.ts';
import { nearestRoot, rootsAbove } from './roots.ts';
import { changing } from './worktree.ts';

export interface Active {
  name: string;
  /** Missing when the work is gone. */
  work?: Work;
  /** Where it should be, from a root. */
  place?: { root: string; path: string };
  started?: string;
  lastCheckpoint?: string;
}

const existsWithin = (root: string, path: string): boolean =>
  Boolean(statOf(path)) && isInside(realPath(root), realPath(path));

function changeNamed(root: string, name: string): Active {
  const home = openSpecHome(root);
  const folder = join(home, 'openspec', 'changes', name);
  const isChangeName = basename(folder) === name && name !== 'archive';
  const exists = isChangeName && isFolder(folder) && existsWithin(home, folder);
  const work = exists ? changeInFolder(root, folder) : undefined;
  return { name, work, place: { root, path: relativePath(root, folder) } };
}

function workPointedAt(root: string, name: string, path: string): Active {
  const place = join(root, path);
  const owner = nearestRoot(root, place);
  // Only native work is stored by its folder, which spares a search through every layout.
  const locate = isFolder(place) && owner === root ? workInFolder : workAt;
  // A draft in another tool's layout has its folder, but no task list yet.
  const isDraft = basename(place) === 'tasks.md' && existsWithin(root, dirname(place));
  const work = isDraft || existsWithin(root, place) ? locate(owner, place) : undefined;
  return { name, work, place: { root, path } };
}

function activeChange(root: string): Active | undefined {
  const pointer = readChangeFile(root);
  const name = textAt(pointer, 'change');
  if (!name) {
    const isBookkeeping = ([key, value]: [string, unknown]) =>
      !value || /^(started|lastCheckpoint|version)$/.test(key);
    if (Object.entries(pointer).every(isBookkeeping)) return undefined;
    throw new Refusal(
      `${changeFile(root)} needs "change", the name of a folder in openspec/changes.`,
    );
  }
  return {
    ...changeNamed(root, name),
    started: textAt(pointer, 'started'),
    lastCheckpoint: textAt(pointer, 'lastCheckpoint'),
  };
}

function activeOther(root: string): Active | undefined {
  const { name, path, started } = valueOrRefusal(ownPointer(root)) ?? {};
  if (name && path) return { ...workPointedAt(root, name, path), started };
  const inner = packageIn(root);
  return inner && inner !== root ? latestOf(pointersOf(inner)) : undefined;
}

interface Pointer {
  file: string;
  follow(): Active | undefined;
}

const pointersOf = (root: string): Pointer[] => [
  { file: pointerFile(root), follow: () => activeOther(root) },
  { file: changeFile(root), follow: () => activeChange(root) },
];

function latestOf(pointers: Pointer[]): Active | undefined {
  const written = ({ file }: Pointer) => statOf(file)?.mtimeMs ?? 0;
  for (const pointer of pointers.toSorted((a, b) => written(b) - written(a))) {
    const active = pointer.follow();
    if (active) return active;
  }
  return undefined;
}

/** The pointer that was written last decides. A package also sees work chosen above it, but not another package's. */
function latestChosen(root: string): Active | undefined {
  const above = rootsAbove(root).flatMap((other) =>
    pointersOf(other).filter(({ file }) => file !== pointerFile(other) || !packageIn(other)),
  );
  return latestOf([...pointersOf(root), ...above]);
}

/** The calling conversation's own work. One that has none yet, and a terminal, get the latest. */
export function activeWork(root: string): Active | undefined {
  const choice = choiceIn(root);
  if (!choice) return latestChosen(root);
  const { name, path, started } = choice;
  if (!name) return undefined;
  if (path) return { ...workPointedAt(choice.root, name, path), started };
  const shared = changeFileIfSound(choice.root) ?? {};
  return textAt(shared, 'change') === name
    ? activeChange(choice.root)
    : { ...changeNamed(choice.root, name), started };
}

/** As `activeWork`, for a caller who acts on the answer: the conversation then stays with it. */
export function adoptActiveWork(root: string): Active | undefined {
  const active = activeWork(root);
  if (active?.work && !choiceIn(root)) noteChoice(active.work, active.started);
  return active;
}

export function activate(work: Work, now: Date): void {
  const { root, name } = work;
  const started = now.toISOString();
  changing(work, () => {
    if (work.layout === 'openspec') {
      removePointer(root);
      updateChangeFile(root, (old) =>
        old.change === name ? old : { version: 1, change: name, started, lastCheckpoint: started },
      );
    } else {
      writePointer(root, { name, path: pointerPath(work), started });
    }
    for (const above of rootsAbove(root))
      writePointer(above, { package: relativePath(above, root) });
  });
  noteChoice(work, started);
}

export function noteCheckpointTime({ root, name, layout }: Work, time: string): void {
  if (layout !== 'openspec' || textAt(changeFileIfSound(root) ?? {}, 'change') !== name) return;
  updateChangeFile(root, (old) => ({ ...old, lastCheckpoint: time }));
}

function clearPointers(root: string, name?: string): void {
  if (!name || ownPointer(root).value?.name === name) removePointer(root);
  const isNamed = !name || textAt(changeFileIfSound(root) ?? {}, 'change') === name;
  if (isNamed && statOf(changeFile(root))) updateChangeFile(root, () => ({}));
}

/** Clears the active work as it is seen from `root`; with `name`, only this root's work of that name. */
export function deactivate(root: string, name?: string): void {
  const above = rootsAbove(root).filter((other) => (packageIn(other) ?? root) === root);
  const others = name ? [] : [packageIn(root) ?? [], above].flat();
  for (const each of [root, ...others]) clearPointers(each, name);
  clearChoice(root, name);
}
