import { join } from 'node:path';
import { type Checkout, deliverableCheckout } from '../../git/commits/branch.ts';
import { createCommit } from '../../git/commits/commit.ts';
import { causeOfFailure } from '../../git/commits/failure.ts';
import { type ChangedFile, changedFiles } from '../../git/files.ts';
import { commitLines, headCommit } from '../../git/history.ts';
import { askGit, topOf } from '../../git/repository.ts';
import { gitText } from '../../git/run.ts';
import { isLarge } from '../../git/snapshots/large-files.ts';
import { messageOf, Refusal } from '../../io/errors.ts';
import { isInside, relativePath } from '../../io/files.ts';
import { covering } from '../../proof/roles/roles.ts';
import { pairedPlan, taskFilesOf } from '../catalog/contents.ts';
import type { Task } from '../documents/task-list.ts';
import { isPaperwork } from '../evidence/ownership.ts';
import { trailersFor } from '../progress/commits.ts';
import { moveToBranch } from './branch.ts';
import { messagesFor } from './commit-message.ts';
import type { Drive } from './drive.ts';
import { saveRun } from './run.ts';
import { pathsOf } from './task-paths.ts';

/** No change to the project's code would let the commit through, so it is no repair. */
export class CannotCommit extends Error {}

const checkoutOf = ({ host, work, config }: Drive): Checkout => ({
  ...deliverableCheckout({ ...host, cwd: work.root }, config),
  env: host.env,
});

/** The changed files that these tasks' commit takes. `code` leaves out the work's own documents. */
export function filesToCommit(drive: Drive, tasks: Task[]) {
  const { work, run } = drive;
  const top = topOf(work.root);
  const wanted = new Set([...tasks.flatMap((task) => pathsOf(drive, task)), ...run.repaired]);
  const isListed = covering(tasks.flatMap(({ files }) => files));
  // Evidence says nothing of a file that is too large to keep versions of.
  const isCode = ({ path, untracked }: ChangedFile) =>
    wanted.has(path) ||
    (untracked && isListed(relativePath(work.root, join(top, path))) && isLarge(join(top, path)));
  const isDocument = (file: string) =>
    file === pairedPlan(work) ||
    taskFilesOf(work).includes(file) ||
    (isInside(work.folder, file) && isPaperwork(work, relativePath(work.root, file)));
  const changed = changedFiles(top, 'all') ?? [];
  const files = changed.filter((file) => isCode(file) || isDocument(join(top, file.path)));
  const code = files.filter(isCode);
  return { files, code, codePaths: code.map(({ path }) => join(top, path)) };
}

const WAY_OUT = {
  setup: 'Git cannot commit here, whatever the files hold. Ask the user to settle this',
  message:
    "The project's commit-msg hook refuses this message. Commit the staged files with one that it accepts, keeping the trailers",
};

/** Puts the commit among the run's, also where the call that made it was killed. */
export function noteCommit({ work, run, notes }: Drive): void {
  const { parent, title } = run.committing ?? {};
  run.committing = undefined;
  if (!title || (headCommit(work.root) ?? '') === parent) return;
  const since = commitLines(work.root, parent ? `${parent}..HEAD` : 'HEAD');
  // A hook may have changed the title, and the person may have committed since.
  const commit = since.find((line) => line.includes(title)) ?? since.at(-1);
  if (!commit) return;
  run.commits.push(commit);
  notes.push(`Committed ${commit}`);
}

/** Commits what these tasks changed. Returns false if there was nothing. */
export function makeCommit(drive: Drive, tasks: Task[], toCommit = filesToCommit(drive, tasks)) {
  const { work, run, host } = drive;
  if (toCommit.files.length === 0) return false;
  moveToBranch(drive);
  const checkout = checkoutOf(drive);
  const { title, full, short } = messagesFor(drive, tasks, toCommit.code, checkout);
  const request = {
    paths: toCommit.files.map(({ path }) => join(checkout.root, path)),
    trailersFor: (committed: string[]) => trailersFor(work, committed),
  };
  function commitWith(message: string): void {
    try {
      drive.notes.push(...createCommit(checkout, request, { message, env: host.env }).warnings);
    } catch (error) {
      const cause = error instanceof Refusal ? causeOfFailure(checkout, error.message) : 'files';
      if (cause === 'files') throw error;
      if (cause === 'setup' || message === short)
        throw new CannotCommit(
          `${messageOf(error)}\n${WAY_OUT[cause]}, then run \`workflow next\`.`,
        );
      commitWith(short);
    }
  }

  run.committing = { parent: headCommit(work.root) ?? '', title };
  saveRun(work, run);
  try {
    commitWith(full);
  } finally {
    noteCommit(drive);
  }
  return true;
}

/** Undoes the commit just made and leaves its files staged, unless a hook has already pushed it. */
export function takeCommitBack(drive: Drive): void {
  const { work, run, host, notes } = drive;
  if (askGit(work.root, 'for-each-ref', '--contains=HEAD', '--count=1', 'refs/remotes')) return;
  const hasParent = askGit(work.root, 'rev-parse', '-q', '--verify', 'HEAD^');
  const args = hasParent ? ['reset', '-q', '--soft', 'HEAD^'] : ['update-ref', '-d', 'HEAD'];
  gitText({ cwd: work.root, env: host.env }, args);
  notes.splice(notes.lastIndexOf(`Committed ${run.commits.pop()}`), 1);
}
