import { join, relative } from 'node:path';
import { headCommit } from '../../git/history.ts';
import { findRepository } from '../../git/repository.ts';
import { gitText, tryGit } from '../../git/run.ts';
import { furnisher, ignoredIn } from '../../git/snapshots/ignored.ts';
import { mergeInto, writeVersions } from '../../git/snapshots/merge.ts';
import { openStore, type Store } from '../../git/snapshots/store.ts';
import { differences, snapshot } from '../../git/snapshots/trees.ts';
import { isFile, isFolder, realPath, relativePath, statOf, writeAtomic } from '../../io/files.ts';
import { assertAllowed } from '../../io/limit.ts';
import { kebabCase } from '../../io/text.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task } from '../documents/task-list.ts';
import { isPaperwork } from '../evidence/ownership.ts';
import type { Drive } from './drive.ts';
import { readRun, saveRun } from './run.ts';
import { markAsBorrowed } from './task-worktree-owner.ts';

/** The one place under .claude/ where the client lets accepted edits through. */
const WORKTREES = '.claude/worktrees';

/** The twin of the work's root in a task's worktree, if it has one. */
export function worktreeOf(work: Work, task: Task): string | undefined {
  const folder = readRun(work)?.worktrees[task.key]?.folder;
  const top = findRepository(work.root)?.root;
  return folder && top && isFolder(folder) ? join(folder, relative(top, work.root)) : undefined;
}

function unusedFolder(store: Store, name: string): string {
  let folder = join(store.root, WORKTREES, name);
  for (let number = 2; statOf(folder); number++)
    folder = join(store.root, WORKTREES, `${name}-${number}`);
  return folder;
}

/** A worktree that holds the project as it is now, uncommitted work and installed packages included. */
export function addWorktree(drive: Drive, task: Task): void {
  const { work, run, host } = drive;
  const store = openStore(work.root, host.env);
  if (!store || !headCommit(store.root)) {
    drive.notes.push(`${task.id} gets no worktree, since the project has no commit.`);
    return;
  }
  if (isFolder(run.worktrees[task.key]?.folder ?? '')) return;
  assertAllowed({ kind: 'commit', cwd: work.root });
  const folder = unusedFolder(store, kebabCase(`${work.name} ${task.id}`));
  const ignoreFile = join(store.root, WORKTREES, '.gitignore');
  if (!isFile(ignoreFile)) writeAtomic(ignoreFile, '*\n');
  gitText({ cwd: store.root, env: host.env }, ['worktree', 'add', '--quiet', '--detach', folder]);

  const twin = openStore(folder, host.env) ?? store;
  const uncommitted = differences(store, snapshot(twin), snapshot(store));
  writeVersions(store, folder, new Map(uncommitted.map(({ path, after }) => [path, after])));
  const { linkPackages, copyOthers } = furnisher(realPath(store.root), folder, ignoredIn(store));
  linkPackages();
  copyOthers();
  markAsBorrowed(folder, store.root);
  run.worktrees[task.key] = { folder, tree: snapshot(twin) };
  saveRun(work, run);
}

/**
 * Merges a task's change into the project and removes its worktree. With a conflict, neither is
 * touched, and the files at fault are returned.
 */
export function bringBack({ work, run, host }: Drive, task: Task): string[] {
  const { folder = '', tree = '' } = run.worktrees[task.key] ?? {};
  const [store, twin] = [work.root, folder].map((place) => openStore(place, host.env));
  if (!store || !twin) return [];
  assertAllowed({ kind: 'commit', cwd: work.root });
  const inWork = (path: string) => relativePath(work.root, join(store.root, path));
  const changed = differences(store, tree, snapshot(twin));
  const change = changed.filter(({ path }) => !isPaperwork(work, inWork(path)));
  const conflicts = mergeInto(store, tree, change);
  // Either way the task goes on in the project itself.
  delete run.worktrees[task.key];
  saveRun(work, run);
  if (conflicts.length === 0)
    tryGit({ cwd: store.root, env: host.env }, ['worktree', 'remove', '--force', folder]);
  return conflicts;
}
