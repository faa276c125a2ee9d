import { join } from 'node:path';
import { changedFiles } from '../../git/files.ts';
import { topOf } from '../../git/repository.ts';
import { unlessNewer } from '../../io/stored.ts';
import { shownPath, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { evidenceFile } from '../evidence/read.ts';
import type { Request } from './conversation.ts';
import { type Flags, isOn, lasting, merged } from './flags.ts';
import { type Run, stampOf, storedRun } from './run.ts';

/** Tasks that need no more from a run: done, with nothing left to commit. */
function settledTasks(work: Work): string[] {
  const done = tasksOf(work).tasks.filter((task) => task.done);
  const top = topOf(work.root);
  const changed = done.length > 0 ? (changedFiles(top, 'all') ?? []) : [];
  const uncommitted = new Set(changed.map(({ path }) => join(top, path)));
  return done
    .filter((task) => !uncommitted.has(evidenceFile(work, task)))
    .map((task) => stampOf(work, task));
}

function newRun(work: Work, last: Run | undefined): Run {
  const settled = settledTasks(work);
  return {
    version: 1,
    work: shownPath(work),
    began: new Date().toISOString(),
    flags: lasting(last?.flags ?? {}),
    skipped: last?.skipped ?? [],
    closed: [...new Set([...settled, ...(last?.closed ?? [])])],
    committed: settled,
    repairs: 0,
    repaired: [],
    results: last?.results ?? {},
    waived: last?.waived,
    findings: last?.findings,
    excuses: last?.excuses,
    commits: [],
    worktrees: last?.worktrees ?? {},
  };
}

/** What a run may do when nobody knows what it was told: no commit, no agents, no phase unasked. */
const NARROWEST_FLAGS: Flags = { 'no-commit': '', 'no-parallel': '' };

/** The run that `workflow next` would go on with or begin. Nothing is saved. */
export function runFor(work: Work, request?: Request, given: Flags = {}, skip: string[] = []): Run {
  const { value: last, problem } = unlessNewer(storedRun(work));
  const run = last && last.step !== 'report' ? last : newRun(work, last);
  if (problem) run.flags = NARROWEST_FLAGS;
  const kept = request && !request.continues ? { flags: {}, skipped: [] } : run;
  const told = merged(request?.flags ?? {}, given);
  const flags = merged(merged(kept.flags, request?.flags ?? {}), given);
  const isGuessed = isOn(flags, 'no-commit') && !isOn(told, 'no-commit');
  return {
    ...run,
    flags,
    hasLostFlags: (Boolean(problem || last?.hasLostFlags) && isGuessed) || undefined,
    skipped: [...new Set([...kept.skipped, ...skip])],
  };
}
