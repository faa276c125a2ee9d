import { rmSync } from 'node:fs';
import { Refusal } from '../../io/errors.ts';
import { isFile, rewriteText, writeAtomic } from '../../io/files.ts';
import { unlessNewer } from '../../io/stored.ts';
import { fileOf, parseTasks, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { changing } from '../catalog/worktree.ts';
import { type Task, withMarks } from '../documents/task-list.ts';
import { saveOverlay } from '../documents/task-overlay.ts';
import { evidenceFile, readEvidence, startedFile } from './read.ts';
import type { Evidence } from './schema.ts';

export interface Update {
  task: Task;
  /** Undefined leaves the box as it is. */
  tick?: boolean;
  next(old: Evidence | undefined): Omit<Evidence, 'version' | 'task' | 'at'>;
}

function store(work: Work, task: Task, next: Update['next']): Evidence {
  const { value: old } = unlessNewer(readEvidence(work, task));
  const at = new Date().toISOString();
  const evidence: Evidence = { version: 1, task: task.text, at, ...next(old) };
  const file = evidenceFile(work, task);
  if (evidence.state === 'started' && !isFile(file)) {
    writeAtomic(startedFile(work, task), '');
    return evidence;
  }
  // An unchanged result is not rewritten, so that verifying leaves nothing to commit.
  if (!old || !sameResult(old, evidence))
    writeAtomic(file, `${JSON.stringify(evidence, null, 2)}\n`);
  rmSync(startedFile(work, task), { force: true });
  return evidence;
}

/** The updates, each with its task as it is now: the list may have changed while a check ran. */
function refreshed(work: Work, updates: Update[]): Update[] {
  const { tasks, gates } = tasksOf(work);
  const current = new Map([...tasks, ...gates].map((task) => [task.key, task]));
  return updates.map((update) => {
    const task = current.get(update.task.key);
    if (!task || task.check !== update.task.check)
      throw new Refusal(`${update.task.id} was changed meanwhile. Run this again.`);
    return { ...update, task };
  });
}

function setTicks(work: Work, updates: Update[]): void {
  const wanted = new Map(updates.map(({ task, tick }) => [task.key, tick]));
  for (const { task, tick } of updates)
    if (task.marks.length === 0 && tick !== undefined) saveOverlay(work, task, { done: tick });

  for (const file of new Set(updates.map(({ task }) => fileOf(work, task)))) {
    // An editor does not take our lock, so the places come from the very text that is rewritten.
    rewriteText(file, (text) => {
      const { tasks, gates } = parseTasks(work, text, file);
      const own = [...tasks, ...gates].filter((task) => fileOf(work, task) === file);
      const changes = own.map((task) => ({ task, done: wanted.get(task.key) ?? task.done }));
      return withMarks(text, changes);
    });
  }
}

/** Stores evidence, then ticks: a kill between the two leaves an open task, never a tick without its proof. */
export function record(work: Work, updates: Update[]): Evidence[] {
  return changing(work, () => {
    const current = refreshed(work, updates);
    const written = current.map(({ task, next }) => store(work, task, next));
    setTicks(
      work,
      current.filter(({ tick }) => tick !== undefined),
    );
    return written;
  });
}

function sameResult(a: Evidence, b: Evidence): boolean {
  const result = ({ task, state, failures, reason, run, proof }: Evidence) =>
    JSON.stringify([task, state, failures, reason, run?.command, run?.exitCode, run?.files, proof]);
  return result(a) === result(b);
}
