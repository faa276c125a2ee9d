import { join } from 'node:path';
import { git } from '../../git/snapshots/store.ts';
import { type Difference, differences, treeOfCommit, treeWith } from '../../git/snapshots/trees.ts';
import { Refusal } from '../../io/errors.ts';
import { relativePath } from '../../io/files.ts';
import { isCodePart, pathsOf, splitChange } from '../../proof/change.ts';
import type { ProjectCopy } from '../../proof/copy.ts';
import type { Finding } from '../../proof/finding.ts';
import type { ProofOptions } from '../../proof/question.ts';
import { isProse } from '../../proof/roles/conventions.ts';
import { covering } from '../../proof/roles/roles.ts';
import { fittedIn } from '../../proof/syntax/fitted.ts';
import { hasParser } from '../../proof/syntax/parse.ts';
import { documentsOf, goalOf, shownPath, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { isPaperwork, isPlanningFile } from '../evidence/ownership.ts';
import { evidenceOf } from '../evidence/read.ts';
import { lessonsAbout } from '../notes/lessons.ts';
import { statusOf, type TaskStatus } from '../progress/status.ts';
import { traceOf } from '../trace/trace.ts';
import { type Gaps, gapsIn } from './gaps.ts';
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
  /** Fitted code first, then what the tasks' proofs found. */
  findings: Finding[];
  hunks: Gaps['hunks'];
  survivors: Gaps['survivors'];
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

  const { settings } = options;
  const change = splitChange({ store, root, differences: files, checks, settings });
  const isJudging = ({ path }: Difference) =>
    /^(test|setup)$/.test(String(change.roles.roleOf(own(path))));
  const written = files.filter(({ path }) => !GENERATED.test(path));
  const code = written.filter((file) => !isJudging(file) && !isProse(file.path));
  const textsOf = (isCode: boolean) =>
    pathsOf(change.parts.filter((part) => isCodePart(part) === isCode))
      .filter(hasParser)
      .map(change.textsOf);
  const fitted = await fittedIn(textsOf(true), textsOf(false));
  const placeOf = ({ kind, file, line }: Finding) => `${kind} ${file} ${line}`;
  const recorded = (work ? statusOf(work).status.findings : []).filter(
    (finding) => !fitted.map(placeOf).includes(placeOf(finding)),
  );
  const findings = [...fitted, ...recorded];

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
    lessons: lessonsAbout(root, pathsOf(change.parts)).map(({ text }) => text),
    checks,
    findings: findings.toSorted(
      (a, b) => Number(b.kind === 'fitted') - Number(a.kind === 'fitted'),
    ),
    ...(await gapsIn({ root, copy, change, checks, options }, code, seconds)),
    diff: git(store, [...READABLE_DIFF, baseTree, shownTree]),
  };
}
