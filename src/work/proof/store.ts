import { Refusal } from '../../io/errors.ts';
import { rewriteText, writeAtomic } from '../../io/files.ts';
import { parseTasks } from '../contents.ts';
import { type Task, withMark } from '../documents/task-list.ts';
import type { Work } from '../layouts.ts';
import { changing } from '../worktree.ts';
import { evidenceFile, readEvidence } from './peek.ts';
import type { Evidence } from './schema.ts';

export interface Update {
  task: Task;
  /** Undefined leaves the box as it is. */
  tick?: boolean;
  next(old: Evidence | undefined): Omit<Evidence, 'version' | 'task' | 'at'>;
}

/** Stores evidence, then ticks: a kill between the two leaves an open task, never a tick without its proof. */
export function record(work: Work, updates: Update[]): Evidence[] {
  return changing(work, () => {
    const written: Evidence[] = [];
    rewriteText(work.tasksFile, (text) => {
      // The list may have changed while a check ran.
      const { tasks, gates } = parseTasks(work, text);
      const current = new Map([...tasks, ...gates].map((task) => [task.key, task]));
      const marks = updates.map(({ task, tick, next }) => {
        const now = current.get(task.key);
        if (!now || now.check !== task.check)
          throw new Refusal(`${task.id} was changed meanwhile. Run this again.`);
        const { evidence: old, isNewer, problem } = readEvidence(work, now);
        if (isNewer) throw new Refusal(problem);
        const evidence: Evidence = {
          version: 1,
          task: now.text,
          at: new Date().toISOString(),
          ...next(old),
        };
        // An unchanged result is not rewritten, so that verifying leaves nothing to commit.
        if (!old || !sameResult(old, evidence))
          writeAtomic(evidenceFile(work, now), `${JSON.stringify(evidence, null, 2)}\n`);
        written.push(evidence);
        return { task: now, done: tick ?? now.done };
      });
      marks.sort((a, b) => b.task.mark.offset - a.task.mark.offset);
      return marks.reduce((changed, { task, done }) => withMark(changed, task, done), text);
    });
    return written;
  });
}

function sameResult(a: Evidence, b: Evidence): boolean {
  const result = ({ task, state, failures, reason, run, proof }: Evidence) =>
    JSON.stringify([task, state, failures, reason, run?.command, run?.exitCode, run?.files, proof]);
  return result(a) === result(b);
}
