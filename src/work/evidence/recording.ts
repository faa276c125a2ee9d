import { headCommit } from '../../git/history.ts';
import type { CheckResult } from '../../proof/run-check.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task } from '../documents/task-list.ts';
import { isJudge } from './change.ts';
import type { Grade } from './grade.ts';
import { hasher } from './hashes.ts';
import type { Evidence, Proof } from './schema.ts';
import type { Trial } from './trial.ts';

const ifAny = <T>(list: T[] | undefined): T[] | undefined => (list?.length ? list : undefined);

/** What a run vouches for. A task that lists no files is held to those that it changed. */
export function vouchedFor(work: Work, task: Task, trial?: Trial) {
  const changed = new Set(trial?.change.parts.map(({ path }) => path));
  const files = hasher(work)(task.files.length > 0 ? task.files : [...changed]);
  return { commit: headCommit(work.root) ?? null, files };
}

export const runRecord = (
  { command, passed, exitCode }: CheckResult,
  vouched: ReturnType<typeof vouchedFor>,
): Evidence['run'] => ({ command, passed, exitCode, at: new Date().toISOString(), ...vouched });

/** A task that is graded again keeps the versions that it left, which later tasks start from. */
function versionsOf({ change, earlier }: Trial, listed: boolean): Proof['change'] {
  const files = change.files.filter((file) => file.listed === listed);
  const now = Object.fromEntries(files.map(({ path, before, after }) => [path, [before, after]]));
  return { ...(now as Proof['change']), ...(listed ? earlier?.change : earlier?.outside) };
}

export function proofRecord(trial: Trial, grade: Grade | undefined, testChange?: string): Proof {
  const { earlier, change, oldCheck } = trial;
  const outside = versionsOf(trial, false);
  const altered = change.parts.filter((part) => isJudge(part) && part.before !== null);
  const changedJudge = new Set([
    ...(earlier?.changedJudge ?? []),
    ...altered.map(({ path }) => path),
  ]);
  const outcome = grade?.outcome;
  const isDone = outcome === 'proven' || outcome === 'checked';
  return {
    standing: isDone ? outcome : 'unproven',
    why: grade?.why ?? 'it has no check.',
    at: earlier?.at ?? new Date().toISOString(),
    change: versionsOf(trial, true),
    outside: Object.keys(outside).length > 0 ? outside : undefined,
    oldCheck,
    decidedBy: ifAny(trial.isBuiltUpon ? earlier?.decidedBy : grade?.decidedBy),
    changedJudge: ifAny([...changedJudge]),
    followed: ifAny([...new Set([...(earlier?.followed ?? []), ...(grade?.followed ?? [])])]),
    testChange: testChange ?? earlier?.testChange,
    weakened: testChange ? ifAny(grade?.weakened) : earlier?.weakened,
  };
}
