import { join } from 'node:path';
import { askGit } from '../../git/repository.ts';
import { readDifferences, treeOfCommit } from '../../git/snapshots/trees.ts';
import { isInside, relativePath } from '../../io/files.ts';
import type { ProjectCopy } from '../../proof/copy.ts';
import { covering } from '../../proof/roles/roles.ts';
import { tasksAt, tasksOf } from '../catalog/contents.ts';
import { allWork, archivedWork, type Work } from '../catalog/layouts.ts';
import { rootsBelow } from '../catalog/roots.ts';
import type { Task } from '../documents/task-list.ts';
import { harmSince } from './gate.ts';
import type { Subject } from './old-state.ts';
import { isPaperwork } from './ownership.ts';
import { evidenceOf } from './read.ts';
import { type Verification, type VerifyOptions, verify } from './verify.ts';

/** Work, archived or not, whose tasks or evidence the branch changed. */
export function workOnBranch(root: string, point: string): Work[] {
  const names =
    askGit(root, 'diff', '--name-only', '--relative', '--no-renames', '-z', point) ?? '';
  const changed = names.split('\0').map((path) => join(root, path));
  const roots = [root, ...rootsBelow(root)];
  const isTouched = ({ tasksFile, folder }: Work) =>
    changed.some((file) => file === tasksFile || isInside(join(folder, 'evidence'), file));
  return [...roots.flatMap(allWork), ...roots.flatMap(archivedWork)].filter(isTouched);
}

/** A record is believed only about versions that the branch's history has too. */
function historyOf(root: string, point: string): NonNullable<Subject['believes']> {
  const format = ['--format=', '--raw', '-z', '--no-abbrev', '--no-renames'];
  const log = readDifferences(askGit(root, 'log', ...format, `${point}..HEAD`) ?? '');
  const versions = new Set(log.map(({ path, before }) => `${before} ${path}`));
  return (path, version) => versions.has(`${version} ${path}`);
}

/** Whether a file, by its absolute path, is this work's paperwork or belongs to a task with a check. */
export function coverageOf(work: Work, top: string): (file: string) => boolean {
  const tasks = tasksOf(work).tasks.filter(({ done, check }) => done && check);
  const isListed = covering(tasks.flatMap(({ files }) => files));
  const recorded = tasks.flatMap((task) =>
    Object.keys(evidenceOf(work, task)?.proof?.change ?? {}),
  );
  return (file) => {
    const path = relativePath(work.root, file);
    return isPaperwork(work, path) || isListed(path) || recorded.includes(relativePath(top, file));
  };
}

/** Works every standing out from the branch's history alone, and records nothing. */
export async function verifyBranch(
  { work, copy, point }: { work: Work; copy: ProjectCopy; point: string },
  options: VerifyOptions,
): Promise<Verification> {
  const list = tasksOf(work);
  const merged = tasksAt(work, point).tasks.filter(({ done }) => done);
  const believes = historyOf(work.root, point);
  // A task that was done before the branch only has to pass still.
  const origin = (task: Task) =>
    merged.some(({ key }) => key === task.key) ? undefined : { floor: point, believes };
  const verification = await verify({ work, list, copy }, { ...options, origin, floor: point });

  // The whole branch, too, which finds what was weakened outside any task.
  const base = treeOfCommit(copy.store, point) ?? copy.tree;
  for (const run of verification.runs.filter(({ result }) => result.passed && result.report))
    run.verdict = await harmSince(base, { work, copy, known: run.result }, options);
  return verification;
}
