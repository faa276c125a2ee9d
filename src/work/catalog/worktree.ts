import { join } from 'node:path';
import { findRepository } from '../../git/repository.ts';
import { Refusal } from '../../io/errors.ts';
import { isInside, realPath, relativePath } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { assertAllowed } from '../../io/limit.ts';
import { withLock } from '../../io/lock.ts';
import type { Work } from './layouts.ts';
import { nearestRoot, stateFolder } from './roots.ts';

export { stateFolder };

/** The project, or its twin when `place` is in another worktree of the same repository. */
export function projectRoot(host: Host, place = host.cwd): string {
  const [project, here] = [findRepository(host.projectDir), findRepository(place)];
  if (!project || !here || project.root === here.root) return host.projectDir;
  const isSibling = realPath(project.commonDir) === realPath(here.commonDir);
  return isSibling ? join(here.root, relativePath(project.root, host.projectDir)) : host.projectDir;
}

/** Where work is looked for first, and its checks run: the nearest package with plans, or else the project. */
export const workRoot = (host: Host, place = host.cwd): string =>
  nearestRoot(projectRoot(host, place), place);

export function assertInProject(root: string, path: string): void {
  if (!isInside(realPath(root), realPath(path)))
    throw new Refusal(`${path} leads outside the project, ${root}.`);
}

/** Every change to a work's files goes through here, so that parallel agents take turns. */
export function changing<T>(work: Work, change: () => T): T {
  const { tasksFile, taskFiles = [], folder } = work;
  for (const path of [tasksFile, ...taskFiles, folder, join(folder, 'evidence')])
    assertInProject(work.store ?? work.root, path);
  assertAllowed({ kind: 'write', file: tasksFile });
  return withLock(join(stateFolder(work.root), 'lock'), change);
}
