import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { openStore, type Store } from '../../git/snapshots/store.ts';
import { dropObjects, packIfMany, storedObjects } from '../../git/snapshots/upkeep.ts';
import type { Env } from '../../io/env.ts';
import { isFolder, namesIn, statOf } from '../../io/files.ts';
import { readStored } from '../../io/stored.ts';
import type { Work } from '../catalog/layouts.ts';
import { RUN, removeRun, saveRun, storedRun } from '../driver/run.ts';
import { BASELINE, baselinesFolder } from './baseline.ts';

const BUDGET_BYTES = 64 * 2 ** 20;
const DAY_MS = 24 * 3600_000;
const KEEP_MS = 90 * DAY_MS;
/** A call beside this one may be using objects that no file names yet. */
const IN_USE_MS = 600_000;

const pathsIn = (folder: string): string[] => namesIn(folder).map((name) => join(folder, name));

/** Those of every worktree, and of the packages in each. They share one store. */
function stateFolders({ commonDir }: Store): string[] {
  const gitDirs = [commonDir, ...pathsIn(join(commonDir, 'worktrees'))];
  return gitDirs.map((dir) => join(dir, 'workflow')).flatMap((top) => [top, ...pathsIn(top)]);
}

/** The trees of runs, and of the tasks that began within this time. */
function treesInUse(store: Store, withinMs: number): string[] {
  const filesIn = (name: string) => stateFolders(store).flatMap((at) => pathsIn(join(at, name)));
  const isRecent = (file: string) => Date.now() - (statOf(file)?.mtimeMs ?? 0) < withinMs;
  const ofTasks = filesIn('tasks')
    .flatMap(pathsIn)
    .filter(isRecent)
    .map((file) => readStored(file, BASELINE).value?.tree);
  const ofRuns = filesIn('runs').flatMap((file) => {
    const { beforeRepairs, worktrees = {} } = readStored(file, RUN).value ?? {};
    return [beforeRepairs, ...Object.values(worktrees).map(({ tree }) => tree)];
  });
  return [...new Set([...ofTasks, ...ofRuns])].filter((tree) => tree !== undefined);
}

/**
 * Drops what has long been unused. Over the budget, it also drops what no task's beginning needs,
 * and then the older beginnings, which are worked out from git's history if they are wanted again.
 */
export function boundStore(store: Store): void {
  packIfMany(store);
  const objects = storedObjects(store);
  const expired = objects.filter(({ unusedMs }) => unusedMs > KEEP_MS);
  if (expired.length > 0) dropObjects(store, expired, treesInUse(store, KEEP_MS));

  let left = objects;
  for (const withinMs of [KEEP_MS, 7 * DAY_MS, DAY_MS]) {
    if (left.reduce((sum, { bytes }) => sum + bytes, 0) <= BUDGET_BYTES) return;
    const idle = left.filter(({ unusedMs }) => unusedMs > IN_USE_MS);
    dropObjects(store, idle, treesInUse(store, withinMs));
    left = storedObjects(store);
  }
}

/** The pull request may come after archiving, and must still say what the run skipped or excused. */
function retireRun(work: Work, archivedAt: string): void {
  const run = storedRun(work).value;
  removeRun(work);
  if (!run || ![run.skipped, run.waived, run.findings, run.excuses].some((list) => list?.length))
    return;
  const place = join(work.root, archivedAt);
  const tasksFile = isFolder(place) ? join(place, basename(work.tasksFile)) : work.tasksFile;
  const over = { step: 'report', results: {}, worktrees: {}, beforeRepairs: undefined } as const;
  saveRun({ ...work, tasksFile }, { ...run, ...over });
}

/** Forgets where an archived work's tasks began, with the objects that only they needed. */
export function freeSpaceOf(work: Work, archivedAt: string, env: Env): void {
  rmSync(baselinesFolder(work), { recursive: true, force: true });
  retireRun(work, archivedAt);
  const store = openStore(work.root, env);
  if (!store) return;
  const kept = treesInUse(store, KEEP_MS);
  const mayBeInUse = (unusedMs: number) => kept.length > 0 && unusedMs < IN_USE_MS;
  const objects = storedObjects(store).filter(({ unusedMs }) => !mayBeInUse(unusedMs));
  dropObjects(store, objects, kept);
}
