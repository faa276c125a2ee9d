import { askGit, topOf } from '../../git/repository.ts';
import { blobOf } from '../../git/snapshots/trees.ts';
import { withCopy } from '../../proof/copy.ts';
import { failureText } from '../../proof/wording.ts';
import { tasksOf } from '../catalog/contents.ts';
import type { Task } from '../documents/task-list.ts';
import { evidenceOf } from '../evidence/read.ts';
import { noLongerHolds, verify } from '../evidence/verify.ts';
import { doubtedAmong } from './agenda.ts';
import type { Drive } from './drive.ts';
import { pathsOf } from './task-paths.ts';

/** Status looks only at the files that a task lists, but its commit may take others too. */
function hasChangedUnlisted(drive: Drive, task: Task): boolean {
  const top = topOf(drive.work.root);
  const outside = Object.entries(evidenceOf(drive.work, task)?.proof?.outside ?? {});
  const taken = outside.length > 0 ? pathsOf(drive, task) : [];
  return outside.some(
    ([path, [, after]]) =>
      taken.includes(path) &&
      askGit(top, 'hash-object', '--', path) !== (after ? blobOf(after) : undefined),
  );
}

/** Those of these done tasks whose files are not the ones that their check passed on. */
export function changedSincePassing(drive: Drive, tasks: Task[]): Task[] {
  const doubted = doubtedAmong(drive.work, tasks);
  return tasks.filter((task) => doubted.includes(task) || hasChangedUnlisted(drive, task));
}

/** Runs and grades done tasks on the files as they are now. Returns why they do not hold. */
export async function checkAgain(drive: Drive, tasks: Task[]): Promise<string[]> {
  const { work, proof } = drive;
  if (!tasks.some(({ check }) => check)) return [];
  const options = {
    ...proof,
    includes: (box: Task) => tasks.some(({ key }) => key === box.key),
    skip: [],
    onStart: (command: string) => drive.progress(`Running ${command}`),
  };
  const { runs, standings } = await withCopy(work.root, proof, (copy) =>
    verify({ work, list: tasksOf(work), copy }, options),
  );
  const causes = [
    ...runs.filter(({ passes }) => !passes).map(({ result }) => failureText(result)),
    ...standings.filter(noLongerHolds).map(({ id, why }) => `${id} no longer holds: ${why}`),
  ];
  if (causes.length > 0) return causes;
  return doubtedAmong(work, tasks).map(
    ({ id }) =>
      `The files of ${id} change while its check runs. Have git ignore what the check writes, or stop what else is writing there.`,
  );
}
