import { headCommit } from '../../git/history.ts';
import { isAdded, isTestPart, pathsOf } from '../../proof/change.ts';
import type { Finding } from '../../proof/finding.ts';
import type { Verdict } from '../../proof/question.ts';
import { isDocument, isTestMaterial } from '../../proof/roles/conventions.ts';
import type { CheckResult } from '../../proof/run-check.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task } from '../documents/task-list.ts';
import type { Claims } from './grade-task.ts';
import { hasher } from './hashes.ts';
import type { Evidence, Proof } from './schema.ts';
import type { TaskChange } from './task-change.ts';

/** Evidence is committed, so it must not grow with the project. */
const MAX = { witnesses: 10, findings: 50, outside: 40 };

const ifAny = <T>(list: T[] | undefined): T[] | undefined => (list?.length ? list : undefined);

/** What a run vouches for. A task that lists no files is held to those that it changed. */
export function vouchedFor(work: Work, task: Task, found?: TaskChange) {
  const files = task.files.length > 0 ? task.files : pathsOf(found?.change.parts ?? []);
  return { commit: headCommit(work.root) ?? null, files: hasher(work)(files) };
}

export const runRecord = (
  { command, passed, exitCode }: CheckResult,
  vouched: ReturnType<typeof vouchedFor>,
): NonNullable<Evidence['run']> => ({
  command,
  passed,
  exitCode,
  at: new Date().toISOString(),
  ...vouched,
});

/** A task that is graded again keeps the versions that it left, which later tasks start from. */
function versionsOf(files: TaskChange['files'], earlier: Proof['outside']): Proof['change'] {
  const now = Object.fromEntries(files.map(({ path, before, after }) => [path, [before, after]]));
  return { ...(now as Proof['change']), ...earlier };
}

/** Tests and edits of tracked files come first: a heap of new files is seldom the task's. */
function outsideOf({ files, earlier }: TaskChange): Proof['outside'] {
  const rank = ({ path, before }: TaskChange['files'][number]) =>
    Number(isTestMaterial(path)) + Number(before !== null);
  const unlisted = files.filter(({ listed }) => !listed);
  const kept =
    unlisted.length > MAX.outside
      ? [2, 1, 0].flatMap((wanted) => unlisted.filter((file) => rank(file) === wanted))
      : unlisted;
  const versions = versionsOf(kept.slice(0, MAX.outside), earlier?.outside);
  return Object.keys(versions).length > 0 ? versions : undefined;
}

const testsOf = (findings: Finding[], ...kinds: Finding['kind'][]): string[] =>
  findings.flatMap(({ kind, test }) => (test && kinds.includes(kind) ? test : []));

/** `verdict` is missing for a task without a check. */
export function proofRecord(found: TaskChange, verdict?: Verdict, claims: Claims = {}): Proof {
  const { earlier, change, oldCheck, files, isBuiltUpon } = found;
  const { standing, cause, why, findings = [], witnesses, limits } = verdict ?? {};
  const altered = change.parts.filter((part) => isTestPart(part) && !isAdded(part));
  const listed = pathsOf(change.parts).filter(found.isListed);
  const isDocs = !verdict && listed.length > 0 && listed.every(isDocument);
  const isExcusedNow = claims.testChange !== undefined && cause === 'excused';
  const excusable = testsOf(findings, 'bent', 'dropped', 'followed', 'adapted');
  const followed = [...(earlier?.followed ?? []), ...testsOf(findings, 'followed')];
  return {
    standing: standing === 'proven' || standing === 'checked' ? standing : 'unproven',
    why: why ?? (isDocs ? 'only documents changed.' : 'it has no check.'),
    at: earlier?.at ?? new Date().toISOString(),
    change: versionsOf(
      files.filter((file) => file.listed),
      earlier?.change,
    ),
    outside: outsideOf(found),
    oldCheck,
    decidedBy: ifAny(isBuiltUpon ? earlier?.decidedBy : witnesses?.slice(0, MAX.witnesses)),
    changedJudge: ifAny([...new Set([...(earlier?.changedJudge ?? []), ...pathsOf(altered)])]),
    followed: ifAny([...new Set(followed)]),
    testChange: isExcusedNow ? claims.testChange : earlier?.testChange,
    weakened: cause === 'excused' ? excusable : earlier?.weakened,
    // Its files now hold a later task's code too, and what is found there is that task's.
    findings: isBuiltUpon ? earlier?.findings : verdict && findings.slice(0, MAX.findings),
    limits: ifAny(limits),
    keepsBehaviour: cause === 'keeps behaviour' || claims.keepsBehaviour || earlier?.keepsBehaviour,
    onlyDocuments: isDocs || undefined,
  };
}
