import { join } from 'node:path';
import { findRepository } from '../git/repository.ts';
import { Refusal } from '../io/errors.ts';
import { isInside, realPath, relativePath } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { withLock } from '../io/lock.ts';
import { fingerprint } from '../io/text.ts';
import type { Work } from './layouts.ts';

/** The project, or its twin when `place` is in another worktree of the same repository. */
export function workRoot(host: Host, place = host.cwd): string {
  const [project, here] = [findRepository(host.projectDir), findRepository(place)];
  if (!project || !here || project.root === here.root) return host.projectDir;
  const isSibling = realPath(project.commonDir) === realPath(here.commonDir);
  return isSibling ? join(here.root, relativePath(project.root, host.projectDir)) : host.projectDir;
}

/** State that belongs to one worktree and is never committed. */
export function stateFolder(root: string): string {
  const repository = findRepository(root);
  if (!repository) return join(root, '.claude', 'workflow');
  const subproject = relativePath(repository.root, root);
  return join(repository.gitDir, 'workflow', subproject && fingerprint(subproject));
}

export function assertInProject(root: string, path: string): void {
  if (!isInside(realPath(root), realPath(path)))
    throw new Refusal(`${path} leads outside the project, ${root}.`);
}

/** Every change to a work's files goes through here, so that parallel agents take turns. */
export function changing<T>(work: Work, change: () => T): T {
  for (const path of [work.tasksFile, work.folder, join(work.folder, 'evidence')])
    assertInProject(work.root, path);
  return withLock(join(stateFolder(work.root), 'lock'), change);
}
