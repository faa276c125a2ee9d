import { commitLines, gitLog } from '../git/history.ts';
import { tasksOf } from './contents.ts';
import type { Work } from './layouts.ts';

/**
 * A commit is recorded on its work by a trailer. Unlike a hash in a file,
 * that leaves nothing more to commit, and survives a rebase.
 */
export function trailersFor(work: Work, paths: string[]): string[] {
  const { tasks } = tasksOf(work);
  const committed = new Set(paths);
  const task =
    tasks.findLast(({ done, files }) => done && files.some((file) => committed.has(file))) ??
    tasks.find(({ done }) => !done) ??
    tasks.at(-1);
  return [`Work: ${work.name}`, ...(task?.phase ? [`Phase: ${task.phase.number}`] : [])];
}

/** Latest first. */
export function commitsOf({ root, name }: Work): string[] {
  const literal = name.replace(/^\d{4}-\d\d-\d\d-/, '').replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return commitLines(
    root,
    '-50',
    '--extended-regexp',
    `--grep=^Work: ([0-9]{4}-[0-9]{2}-[0-9]{2}-)?${literal}$`,
  );
}

/** The work that the latest of these commits was recorded on. */
export const workNamedIn = (root: string, range: string): string | undefined =>
  /^Work: (.+)$/m.exec(gitLog(root, '%b', range) ?? '')?.[1];
