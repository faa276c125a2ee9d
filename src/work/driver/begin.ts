import { join } from 'node:path';
import { changedFiles } from '../../git/files.ts';
import { findRepository } from '../../git/repository.ts';
import { shownPath, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { evidenceFile } from '../evidence/read.ts';
import type { Request } from './conversation.ts';
import { type Flags, lasting, merged } from './flags.ts';
import { type Run, readRun, stampOf } from './run.ts';

/** Tasks that need no more from a run: done, with nothing left to commit. */
function settledTasks(work: Work): string[] {
  const done = tasksOf(work).tasks.filter((task) => task.done);
  const top = findRepository(work.root)?.root ?? work.root;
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

/** The run that `workflow next` would go on with or begin. Nothing is saved. */
export function runFor(work: Work, request?: Request, given: Flags = {}, skip: string[] = []): Run {
  const last = readRun(work);
  const run = last && last.step !== 'report' ? last : newRun(work, last);
  const kept = request && !request.continues ? { flags: {}, skipped: [] } : run;
  return {
    ...run,
    flags: merged(merged(kept.flags, request?.flags ?? {}), given),
    skipped: [...new Set([...kept.skipped, ...skip])],
  };
}
