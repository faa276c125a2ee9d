import { join } from 'node:path';
import { git } from '../../git/snapshots/store.ts';
import {
  type Difference,
  differences,
  textOf,
  treeOfCommit,
  treeWith,
} from '../../git/snapshots/trees.ts';
import { Refusal } from '../../io/errors.ts';
import { relativePath } from '../../io/files.ts';
import { smallTextAt } from '../../proof/change.ts';
import type { ProjectCopy } from '../../proof/copy.ts';
import { isProse } from '../../proof/judge/conventions.ts';
import { covering, judgeOf } from '../../proof/judge/judge.ts';
import type { ProofOptions } from '../../proof/question.ts';
import { documentsOf, goalOf, shownPath, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { isPaperwork, isPlanningFile } from '../evidence/ownership.ts';
import { evidenceOf } from '../evidence/read.ts';
import { lessonsAbout } from '../notes/lessons.ts';
import { statusOf, type TaskStatus } from '../progress/status.ts';
import { traceOf } from '../trace/trace.ts';
import { type Ablation, ablate } from './ablation.ts';
import type { ReviewSubject } from './subject.ts';

/** All that code can tell a reviewer. Paths are from the top of the repository. */
export interface Packet {
  title: string;
  base: string;
  head?: string;
  purpose?: string;
  documents: string[];
  criteria: { id: string; text: string; coveredBy: string[] }[];
  tasks: TaskStatus[];
  changedTests: { path: string; change: 'new' | 'changed' | 'deleted' }[];
  outOfScope: string[];
  lessons: string[];
  checks: string[];
  hunks: Ablation;
  diff: string;
}

const GENERATED = /(^|\/)(package-lock\.json|pnpm-lock\.yaml|go\.sum|[\w.-]+\.lockb?)$/;

const READABLE_DIFF = ['-c', 'core.quotePath=false', 'diff-tree', '-r', '-p', '-M', '-U5'];

function factsOf(
  work: Work | undefined,
): Pick<Packet, 'purpose' | 'documents' | 'criteria' | 'tasks'> {
  if (!work) return { documents: [], criteria: [], tasks: [] };
  const criteria = traceOf(work, tasksOf(work)).items.filter(({ kind }) => kind === 'acceptance');
  return {
    purpose: goalOf(work),
    documents: documentsOf(work).map((file) => shownPath(work, file)),
    criteria: criteria.map(({ id, text, coveredBy }) => ({ id, text, coveredBy })),
    tasks: statusOf(work).boxes.filter(({ kind }) => kind === 'task'),
  };
}

/** A task that lists no files has those that it changed. */
function scopeOf(work: Work, top: string): (path: string) => boolean {
  const { tasks } = tasksOf(work);
  const isListed = covering(tasks.flatMap(({ files }) => files));
  const unlisting = tasks.filter(({ files }) => files.length === 0);
  const changed = unlisting.flatMap((task) =>
    Object.keys(evidenceOf(work, task)?.proof?.change ?? {}),
  );
  return (path) => changed.includes(path) || isListed(relativePath(work.root, join(top, path)));
}

const changeIn = ({ before, after }: Difference) =>
  !before ? 'new' : after ? 'changed' : 'deleted';

export async function packetFor(
  copy: ProjectCopy,
  subject: ReviewSubject,
  options: ProofOptions,
  seconds: number,
): Promise<Packet> {
  const { store } = copy;
  const { title, root, base, head, work, checks } = subject;
  const own = (path: string) => relativePath(root, join(store.root, path));
  const isPaper = (path: string) =>
    work ? isPaperwork(work, own(path)) : isPlanningFile(own(path));
  const baseTree = treeOfCommit(store, base) ?? copy.tree;
  const files = differences(store, baseTree, copy.tree).filter(({ path }) => !isPaper(path));
  if (files.length === 0)
    throw new Refusal(`There is nothing to review: no file differs in ${title}.`);

  const versions = new Map(files.map(({ path, after, before }) => [own(path), after ?? before]));
  const textsOf = (path: string) =>
    versions.has(path)
      ? [textOf(store, versions.get(path) ?? null) ?? '']
      : smallTextAt(root, path);
  const judge = judgeOf(checks, [], options.settings, textsOf);
  const isJudging = ({ path }: Difference) =>
    /^(test|setup)$/.test(String(judge.roleOf(own(path))));
  const written = files.filter(({ path }) => !GENERATED.test(path));
  const code = written.filter((file) => !isJudging(file) && !isProse(file.path));

  const shownTree = treeWith(
    store,
    baseTree,
    new Map(written.map(({ path, after }) => [path, after])),
  );
  const isInScope = work ? scopeOf(work, store.root) : () => true;
  return {
    title,
    base,
    head,
    ...factsOf(work),
    changedTests: files
      .filter(isJudging)
      .map((file) => ({ path: file.path, change: changeIn(file) })),
    outOfScope: files.map(({ path }) => path).filter((path) => !isInScope(path)),
    lessons: lessonsAbout(root, [...versions.keys()]).map(({ text }) => text),
    checks,
    hunks: await ablate(copy, code, checks, seconds),
    diff: git(store, [...READABLE_DIFF, baseTree, shownTree]),
  };
}
