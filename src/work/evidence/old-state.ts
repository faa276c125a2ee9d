import { join } from 'node:path';
import { gitLog, headCommit } from '../../git/history.ts';
import { askGit, findRepository, type Repository } from '../../git/repository.ts';
import type { Store } from '../../git/snapshots/store.ts';
import {
  blobOf,
  differences,
  emptyTree,
  isWhole,
  present,
  treeOfCommit,
  treeWith,
  type Version,
} from '../../git/snapshots/trees.ts';
import { forkPoint } from '../../git/trunk.ts';
import { relativePath, statOf } from '../../io/files.ts';
import type { ProjectCopy } from '../../proof/copy.ts';
import { covering } from '../../proof/roles/roles.ts';
import { fileOf, tasksAt } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task, TaskList } from '../documents/task-list.ts';
import { type Baseline, readBaseline } from './baseline.ts';
import { hasher } from './hashes.ts';
import { evidenceFile, evidenceOf } from './read.ts';
import type { Proof } from './schema.ts';

/** A task, and what is known of where it began. */
export interface Subject {
  work: Work;
  list: TaskList;
  task: Task;
  baseline?: Baseline;
  earlier?: Proof;
  /** The commit that the task cannot be older than. */
  floor?: string;
  /** Whether a recorded old version can be believed. By default, if this clone has it. */
  believes?(path: string, version: Version): boolean;
}

/** The last commit from before the task was planned. */
function commitAtPlanning(work: Work, task: Task): string | undefined {
  const log = (...selection: string[]) => askGit(work.root, 'log', '--format=%H', ...selection);
  const withTask = log('--follow', `-S${task.text.slice(0, 60)}`, '--', fileOf(work, task));
  if (withTask) return withTask.split('\n').at(-1);
  const written = Math.floor((statOf(work.tasksFile)?.mtimeMs ?? Date.now()) / 1000);
  // Commit times are whole seconds, and the first commit cannot be a task's.
  const first = () => log('--max-parents=0', '-1');
  return log('-1', `--before=@${written - 1}`) || first();
}

const checkAt = (work: Work, task: Task, commit: string): string | undefined =>
  tasksAt(work, commit).tasks.find(({ key }) => key === task.key)?.check;

/** A task that was not started here cannot be older than its plan, or than its branch. */
export function inferredStart(repository: Repository, work: Work, task: Task, floor?: string) {
  const { root } = repository;
  const bounds = [commitAtPlanning(work, task), floor ?? forkPoint(repository)];
  const known = bounds.filter((commit) => commit !== undefined && commit !== '') as string[];
  const latest = known.length > 0 && askGit(root, 'merge-base', '--independent', ...known);
  return latest ? latest.split('\n')[0] : headCommit(root);
}

/** The check that a task began with, which grading runs too if it was another. */
export function checkAtStart(work: Work, task: Task): string | undefined {
  const proof = task.done ? evidenceOf(work, task)?.proof : undefined;
  if (proof) return proof.oldCheck;
  const baseline = readBaseline(work, task);
  const repository = findRepository(work.root);
  if (baseline || !repository) return baseline?.check;
  const commit = inferredStart(repository, work, task);
  return commit && checkAt(work, task, commit);
}

export function inferBaseline(store: Store, work: Work, task: Task, floor?: string): Baseline {
  const commit = inferredStart(store, work, task, floor);
  const seconds = Number(commit && gitLog(store.root, '%ct', '-1', commit)) || 0;
  return {
    version: 1,
    at: new Date(seconds * 1000).toISOString(),
    started: false,
    check: commit && checkAt(work, task, commit),
    commit,
    tree: (commit && treeOfCommit(store, commit)) || emptyTree(store),
    failures: [],
  };
}

/** The stored beginning, unless git has lost its tree or only the history since `floor` may count. */
export function baselineOf(store: Store, work: Work, task: Task, floor?: string): Baseline {
  const stored = floor ? undefined : readBaseline(work, task);
  const isUsable = stored?.tree && isWhole(store, stored.tree);
  return isUsable ? stored : inferBaseline(store, work, task, floor);
}

/** What came in from the trunk since the start, by a merge or a rebase. */
export function fromTrunk(store: Store, { commit }: Baseline): [string, Version][] {
  if (!commit || commit === headCommit(store.root)) return [];
  const [then, now] = [forkPoint(store, commit), forkPoint(store)];
  if (!then || !now || then === now) return [];
  return differences(store, then, now).map(({ path, after }) => [path, after]);
}

/** The files of a finished task as it left them. */
function leftBy(copy: ProjectCopy, work: Work, task: Task, from: string): [string, Version][] {
  const { store } = copy;
  const { proof, run } = evidenceOf(work, task) ?? {};
  const recorded = Object.entries(proof?.change ?? {}).map(
    ([path, [, after]]): [string, Version] => [path, after],
  );
  const blobs = recorded.flatMap(([, version]) => (version ? blobOf(version) : []));
  const known = present(store, blobs);
  if (proof && blobs.every((blob) => known.has(blob))) return recorded;

  // It was done in another clone, or before changes were recorded.
  const hashes = hasher(work)(task.files);
  const isAsLeft = task.files.every((file) => hashes[file] === run?.files[file]);
  const committed = askGit(work.root, 'log', '-1', '--format=%H', '--', evidenceFile(work, task));
  const tree = isAsLeft ? copy.tree : committed && treeOfCommit(store, committed);
  const isListed = covering(task.files);
  return (tree ? differences(store, from, tree) : [])
    .filter(({ path }) => isListed(relativePath(work.root, join(store.root, path))))
    .map(({ path, after }) => [path, after]);
}

/** The project without this task: its baseline, with what the trunk and other tasks brought since. */
export function oldTree(
  copy: ProjectCopy,
  work: Work,
  list: TaskList,
  task: Task,
  baseline: Baseline,
) {
  const start = baseline.tree ?? copy.tree;
  const finished = list.tasks
    .filter((other) => other.done && other.key !== task.key)
    .map((other) => ({ other, evidence: evidenceOf(work, other) }))
    .map(({ other, evidence }) => ({ other, at: evidence?.proof?.at ?? evidence?.at ?? '' }))
    .filter(({ at }) => at >= baseline.at)
    .sort((a, b) => a.at.localeCompare(b.at));
  const since = new Map([
    ...fromTrunk(copy.store, baseline),
    ...finished.flatMap(({ other }) => leftBy(copy, work, other, start)),
  ]);
  return treeWith(copy.store, start, since);
}

/** The old tree of a task that is done: its record says how its files were, where that holds up. */
export function recordedTree(copy: ProjectCopy, subject: Subject, earlier: Proof, rest: string) {
  const { store } = copy;
  const recorded = Object.entries({ ...earlier.outside, ...earlier.change });
  const blobs = recorded.flatMap(([, [before]]) => (before ? blobOf(before) : []));
  const known = present(store, blobs);
  const holds = (path: string, version: Version) =>
    subject.believes?.(path, version) ?? (version === null || known.has(blobOf(version)));
  const versions = new Map(recorded.map(([path, [before]]) => [path, before]));
  const doubted = [...versions].filter(([path, version]) => !holds(path, version));
  if (doubted.length > 0) {
    const { tree = copy.tree } = inferBaseline(store, subject.work, subject.task, subject.floor);
    const inferred = new Map(
      differences(store, tree, copy.tree).map((each) => [each.path, each.before]),
    );
    for (const [path] of doubted) {
      if (inferred.has(path)) versions.set(path, inferred.get(path) ?? null);
      else versions.delete(path);
    }
  }
  return treeWith(store, rest, versions);
}
