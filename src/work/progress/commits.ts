import { commitLines, gitLog, watchHead } from '../../git/history.ts';
import { findRepository } from '../../git/repository.ts';
import { cached } from '../../io/cache.ts';
import { relativePath } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { fingerprint } from '../../io/text.ts';
import { tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';

/**
 * A commit is recorded on its work by a trailer. Unlike a hash in a file,
 * that leaves nothing more to commit, and survives a rebase.
 */
export function trailersFor(work: Work, files: string[]): string[] {
  const { tasks } = tasksOf(work);
  const committed = new Set(files.map((file) => relativePath(work.root, file)));
  const task =
    tasks.findLast((each) => each.done && each.files.some((file) => committed.has(file))) ??
    tasks.find(({ done }) => !done) ??
    tasks.at(-1);
  return [`Work: ${work.name}`, ...(task?.phase ? [`Phase: ${task.phase.number}`] : [])];
}

/** Latest first. */
function loggedCommitsOf({ root, name }: Work): string[] {
  const literal = name.replace(/^\d{4}-\d\d-\d\d-/, '').replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return commitLines(
    root,
    '-50',
    '--extended-regexp',
    `--grep=^Work: ([0-9]{4}-[0-9]{2}-[0-9]{2}-)?${literal}$`,
  );
}

/** Cached, since git would take a sixth of the time of `status`. */
export async function commitsOf(host: Host, work: Work): Promise<string[]> {
  const repository = findRepository(work.root);
  if (!repository) return [];
  return cached(host, `work-commits-${fingerprint(work.tasksFile)}`, (watch) => {
    watchHead(repository, watch);
    return loggedCommitsOf(work);
  });
}

/** The work that the latest of these commits was recorded on. */
export const workNamedIn = (root: string, range: string): string | undefined =>
  /^Work: (.+)$/m.exec(gitLog(root, '%b', range) ?? '')?.[1];
