import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { lineEndOf } from '../io/encoding.ts';
import { Refusal } from '../io/errors.ts';
import {
  isFolder,
  isInside,
  readText,
  realPath,
  rewriteText,
  statOf,
  writeAtomic,
} from '../io/files.ts';
import { isObject, type JsonObject, parseOrUndefined } from '../io/json.ts';
import { parseJsonc } from '../io/jsonc.ts';
import { shownPath } from './contents.ts';
import { type Work, workAt, workInFolder } from './layouts.ts';
import { changing, stateFolder } from './worktree.ts';

export interface Active {
  name: string;
  /** Missing when the work is gone. */
  work?: Work;
  started?: string;
  lastCheckpoint?: string;
}

const pointerFile = (root: string): string => join(stateFolder(root), 'active.json');
/** OpenSpec users' own pointer, which other tools read too. */
const changeFile = (root: string): string => join(root, 'openspec', 'active.json');

function readPointer(file: string): JsonObject {
  const text = readText(file) ?? '';
  const value = parseOrUndefined(text) ?? (text.trim() ? parseJsonc(text, file) : undefined) ?? {};
  if (!isObject(value))
    throw new Refusal(`${file} must hold an object, such as {} for no active work.`);
  return value;
}

/** For writers: a broken pointer names no work, and must not stop a checkpoint or an archive halfway. */
function pointerIfSound(file: string): JsonObject | undefined {
  try {
    return readPointer(file);
  } catch {
    return undefined;
  }
}

function textAt(pointer: JsonObject, key: string): string | undefined {
  const value = Object.entries(pointer).find(
    ([name]) => name.toLowerCase() === key.toLowerCase(),
  )?.[1];
  return typeof value === 'string' && value.trim() ? value.trim() : undefined;
}

const existsWithin = (root: string, path: string): boolean =>
  Boolean(statOf(path)) && isInside(realPath(root), realPath(path));

function activeChange(root: string): Active | undefined {
  const pointer = readPointer(changeFile(root));
  const name = textAt(pointer, 'change');
  if (!name) {
    if (
      Object.entries(pointer).every(
        ([key, value]) => !value || /^(started|lastCheckpoint|version)$/.test(key),
      )
    )
      return undefined;
    throw new Refusal(
      `${changeFile(root)} needs "change", the name of a folder in openspec/changes.`,
    );
  }
  const folder = join(root, 'openspec', 'changes', name);
  const exists =
    basename(folder) === name &&
    name !== 'archive' &&
    isFolder(folder) &&
    existsWithin(root, folder);
  const work = exists ? workInFolder(root, folder, 'openspec') : undefined;
  return {
    name,
    work,
    started: textAt(pointer, 'started'),
    lastCheckpoint: textAt(pointer, 'lastCheckpoint'),
  };
}

function activeOther(root: string): Active | undefined {
  const pointer = readPointer(pointerFile(root));
  const [name, path] = [textAt(pointer, 'name'), textAt(pointer, 'path')];
  if (!name || !path) return undefined;
  const place = join(root, path);
  // Only native work is stored by its folder, which spares a search through every layout.
  const locate = isFolder(place) ? workInFolder : workAt;
  const work = existsWithin(root, place) ? locate(root, place) : undefined;
  return { name, work, started: textAt(pointer, 'started') };
}

/** The pointer that was written last decides. */
export function activeWork(root: string): Active | undefined {
  const written = (file: string) => statOf(file)?.mtimeMs ?? 0;
  return written(changeFile(root)) > written(pointerFile(root))
    ? (activeChange(root) ?? activeOther(root))
    : (activeOther(root) ?? activeChange(root));
}

/** `change` gets the old fields, or none when the file is broken: choosing work is how that is repaired. */
function updateChangeFile(root: string, change: (old: JsonObject) => JsonObject): void {
  rewriteText(changeFile(root), (text) => {
    const old = pointerIfSound(changeFile(root));
    if (!old) writeAtomic(`${changeFile(root)}.bak`, text);
    return `${JSON.stringify(change(old ?? {}), null, 2)}\n`.replaceAll('\n', lineEndOf(text));
  });
}

export function activate(work: Work, now: Date): void {
  const { root, name } = work;
  const started = now.toISOString();
  changing(work, () => {
    if (work.layout === 'openspec') {
      rmSync(pointerFile(root), { force: true });
      updateChangeFile(root, (old) =>
        old.change === name ? old : { version: 1, change: name, started, lastCheckpoint: started },
      );
    } else {
      const path = shownPath(work, work.layout === 'native' ? work.folder : work.tasksFile);
      writeAtomic(pointerFile(root), `${JSON.stringify({ version: 1, name, path, started })}\n`);
    }
  });
}

export function noteCheckpointTime({ root, name, layout }: Work, time: string): void {
  if (layout !== 'openspec' || textAt(pointerIfSound(changeFile(root)) ?? {}, 'change') !== name)
    return;
  updateChangeFile(root, (old) => ({ ...old, lastCheckpoint: time }));
}

/** Clears the active work; with `name`, only if that is the one. */
export function deactivate(root: string, name?: string): void {
  const names = (file: string, key: string) =>
    statOf(file) && (!name || textAt(pointerIfSound(file) ?? {}, key) === name);
  if (names(pointerFile(root), 'name')) rmSync(pointerFile(root));
  if (names(changeFile(root), 'change')) updateChangeFile(root, () => ({}));
}
