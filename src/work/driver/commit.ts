import { join } from 'node:path';
import { editedFiles } from '../../client/edits.ts';
import { deliverableCheckout } from '../../git/commits/branch.ts';
import { createCommit } from '../../git/commits/commit.ts';
import { habitsOf, MAX_TITLE, suggestedType } from '../../git/commits/message.ts';
import { type ChangedFile, changedFiles } from '../../git/files.ts';
import { findRepository } from '../../git/repository.ts';
import { isInside, realPath, relativePath } from '../../io/files.ts';
import { clip, oneLine } from '../../io/text.ts';
import { covering } from '../../proof/judge/judge.ts';
import { goalOf, pairedPlan, taskFilesOf, tasksOf } from '../catalog/contents.ts';
import type { Task } from '../documents/task-list.ts';
import { isPaperwork } from '../evidence/ownership.ts';
import { evidenceOf } from '../evidence/read.ts';
import { judgeNow } from '../evidence/task-change.ts';
import { trailersFor } from '../progress/commits.ts';
import { moveToBranch } from './branch.ts';
import { callerOf } from './conversation.ts';
import type { Course } from './course.ts';
import type { Drive } from './drive.ts';
import { commitStrategy } from './flags.ts';
import { stampOf } from './run.ts';

/**
 * What a task changed, from the top of the repository. A file that it does not list may be the
 * user's own edit, and counts only if it is a test or this conversation edited it.
 */
export function pathsOf({ host, work, proof }: Drive, task: Task): string[] {
  const { change = {}, outside = {} } = evidenceOf(work, task)?.proof ?? {};
  const top = findRepository(work.root)?.root ?? work.root;
  const memory = callerOf(host);
  const edited = new Set(memory ? editedFiles(memory).map(realPath) : []);
  const judge = judgeNow({ work, list: tasksOf(work), task }, proof);
  const isOwn = (path: string) =>
    edited.has(realPath(join(top, path))) ||
    judge.roleOf(relativePath(work.root, join(top, path))) === 'test';
  return [...Object.keys(change), ...Object.keys(outside).filter(isOwn)];
}

function subjectOf({ work }: Drive, tasks: Task[]): string {
  const [first] = tasks;
  if (!first) return `Record the results of ${work.name}`;
  if (tasks.length === 1) return first.text;
  const isOnePhase = tasks.every(({ phase }) => phase === first.phase);
  const phaseTitle = isOnePhase && first.phase?.title.replace(/^\W*(phase\s+\S+|\d+[.)])\W*/i, '');
  return phaseTitle || goalOf(work) || work.name.replaceAll('-', ' ');
}

function titleOf(subject: string, type: string | undefined): string {
  const links = /\s*\((verifies|mitigates|validates):.*|^(\[\w+\]\s*)+/gi;
  const [sentence = ''] = oneLine(subject.replace(links, '')).split(/\.(?: |$)/);
  const lowered = sentence.replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase());
  const title = type ? `${type}: ${lowered}` : sentence;
  return title.length > MAX_TITLE ? clip(title, MAX_TITLE).replace(/ \S{0,20}…$/, '…') : title;
}

function typeOf({ work }: Drive, tasks: Task[], files: ChangedFile[], branch: string): string {
  const proofs = tasks.map((task) => evidenceOf(work, task)?.proof);
  const ofCode = proofs.filter((proof) => !proof?.onlyDocuments);
  const isRefactoring = ofCode.length > 0 && ofCode.every((proof) => proof?.keepsBehaviour);
  return isRefactoring ? 'refactor' : suggestedType(files, branch);
}

/** A reason for a changed test goes in as a trailer, where CI finds it with or without the evidence. */
function bodyOf({ work, run }: Drive, tasks: Task[]): string[] {
  const proofs = tasks.map((task) => evidenceOf(work, task)?.proof);
  const lines = tasks.map(({ id, text }, at) => {
    const standing = proofs[at]?.onlyDocuments ? undefined : proofs[at]?.standing;
    return `- ${id} ${text} (${standing ?? 'done'})`;
  });
  const ofTasks = proofs.flatMap((proof) => proof?.testChange ?? []);
  const reasons = new Set([...ofTasks, ...(run.uncommittedReasons ?? [])]);
  const trailers = [...reasons].map((reason) => `Test-Change: ${reason}`);
  return trailers.length > 0 ? [...lines, '', ...trailers] : lines;
}

function commitTasks(drive: Drive, tasks: Task[]): void {
  const { host, config, work, run } = drive;
  const top = findRepository(work.root)?.root ?? work.root;
  const wanted = new Set([...tasks.flatMap((task) => pathsOf(drive, task)), ...run.repaired]);
  const isDocument = (file: string) =>
    file === pairedPlan(work) ||
    taskFilesOf(work).includes(file) ||
    (isInside(work.folder, file) && isPaperwork(work, relativePath(work.root, file)));
  const changed = changedFiles(top, 'all') ?? [];
  const files = changed.filter(({ path }) => wanted.has(path) || isDocument(join(top, path)));

  if (files.length > 0) {
    moveToBranch(drive);
    const checkout = deliverableCheckout({ ...host, cwd: work.root }, config);
    const code = files.filter(({ path }) => wanted.has(path));
    const type = habitsOf(top).conventional
      ? typeOf(drive, tasks, code, checkout.branch)
      : undefined;
    const message = [titleOf(subjectOf(drive, tasks), type), '', ...bodyOf(drive, tasks)].join(
      '\n',
    );
    const paths = files.map(({ path }) => join(top, path));
    const { commit, warnings } = createCommit(
      checkout,
      { paths, trailersFor: (committed) => trailersFor(work, committed) },
      { message, env: host.env },
    );
    run.commits.push(commit);
    drive.notes.push(`Committed ${commit}`, ...warnings);
  }
  run.committed.push(...tasks.map((task) => stampOf(work, task)));
  run.repaired = [];
  run.uncommittedReasons = undefined;
}

/** A blocked task whose half-made change lies in the files of one that is done. */
function entangled({ blocked, doubted }: Course, tasks: Task[]): Task | undefined {
  const changedSince = tasks.filter((task) => doubted.some(({ key }) => key === task.key));
  const shares = (a: Task, b: Task) =>
    a.files.length === 0 || b.files.length === 0 || a.files.some(covering(b.files));
  return blocked.find(
    (box) => box.kind === 'task' && changedSince.some((task) => shares(task, box)),
  );
}

/** Commits what is done and not yet committed, if the run's strategy does so at this point. */
export function commitAt(point: 'task' | 'phase' | 'end', drive: Drive, course: Course): void {
  const { work, run } = drive;
  const strategy = findRepository(work.root) && commitStrategy(run.flags);
  const isNow = point === 'end' || strategy === 'per-task' || strategy === `per-${point}`;
  if (!strategy || !isNow) return;
  const tasks = course.scope.tasks.filter(
    (task) => task.done && !run.committed.includes(stampOf(work, task)),
  );
  const obstacle = entangled(course, tasks);
  if (obstacle) {
    drive.notes.push(`Nothing was committed: ${obstacle.id} is blocked halfway in the same files.`);
    return;
  }
  const groups = strategy === 'per-task' ? tasks.map((task) => [task]) : [tasks];
  for (const group of groups) commitTasks(drive, group);
  if (groups.length === 0 && point !== 'task') commitTasks(drive, []);
}
