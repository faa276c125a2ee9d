import { join } from 'node:path';
import { gitLog, headCommit } from '../../git/history.ts';
import { askGit, currentBranch, findRepository, type Repository } from '../../git/repository.ts';
import type { Store } from '../../git/snapshots/store.ts';
import {
  blobOf,
  differences,
  emptyTree,
  present,
  treeOfCommit,
  treeWith,
  type Version,
} from '../../git/snapshots/trees.ts';
import { relativePath, statOf } from '../../io/files.ts';
import { covering } from '../../proof/judge/judge.ts';
import { fileOf, tasksAt } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task, TaskList } from '../documents/task-list.ts';
import { type Baseline, readBaseline } from './baseline.ts';
import { hasher } from './hashes.ts';
import type { Lab } from './lab.ts';
import { evidenceFile, evidenceOf } from './read.ts';

const TRUNKS = ['main', 'master', 'develop', 'trunk'];

export function mergeBaseWithTrunk({ root }: Repository, commit: string): string | undefined {
  const patterns = TRUNKS.flatMap((name) => [`refs/heads/${name}`, `refs/remotes/*/${name}`]);
  const trunks = askGit(root, 'for-each-ref', '--format=%(objectname)', ...patterns);
  return trunks ? askGit(root, 'merge-base', commit, ...trunks.split('\n')) : undefined;
}

/** Where a commit left the trunk. Undefined on the trunk itself. */
export function forkPoint(repository: Repository, commit = 'HEAD'): string | undefined {
  const isOnTrunk = TRUNKS.includes(currentBranch(repository) ?? '');
  return isOnTrunk ? undefined : mergeBaseWithTrunk(repository, commit);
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

/** What came in from the trunk since the start, by a merge or a rebase. */
function fromTrunk(store: Store, { commit }: Baseline): [string, Version][] {
  if (!commit || commit === headCommit(store.root)) return [];
  const [then, now] = [forkPoint(store, commit), forkPoint(store)];
  if (!then || !now || then === now) return [];
  return differences(store, then, now).map(({ path, after }) => [path, after]);
}

/** The files of a finished task as it left them. */
function leftBy(lab: Lab, work: Work, task: Task, from: string): [string, Version][] {
  const { store } = lab;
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
  const tree = isAsLeft ? lab.tree : committed && treeOfCommit(store, committed);
  const isListed = covering(task.files);
  return (tree ? differences(store, from, tree) : [])
    .filter(({ path }) => isListed(relativePath(work.root, join(store.root, path))))
    .map(({ path, after }) => [path, after]);
}

/** The project without this task: its baseline, with what the trunk and other tasks brought since. */
export function oldTree(lab: Lab, work: Work, list: TaskList, task: Task, baseline: Baseline) {
  const start = baseline.tree ?? lab.tree;
  const finished = list.tasks
    .filter((other) => other.done && other.key !== task.key)
    .map((other) => ({ other, evidence: evidenceOf(work, other) }))
    .map(({ other, evidence }) => ({ other, at: evidence?.proof?.at ?? evidence?.at ?? '' }))
    .filter(({ at }) => at >= baseline.at)
    .sort((a, b) => a.at.localeCompare(b.at));
  const since = new Map([
    ...fromTrunk(lab.store, baseline),
    ...finished.flatMap(({ other }) => leftBy(lab, work, other, start)),
  ]);
  return treeWith(lab.store, start, since);
}
