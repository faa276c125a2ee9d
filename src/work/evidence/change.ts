import { join } from 'node:path';
import type { WorkSettings } from '../../config/schema.ts';
import type { Store } from '../../git/snapshots/store.ts';
import { type Difference, textOf, type Version, versionFor } from '../../git/snapshots/trees.ts';
import { isInside, readText, relativePath, statOf } from '../../io/files.ts';
import { memo } from '../../io/memo.ts';
import { fingerprint } from '../../io/text.ts';
import { covering, type Judge, judgeOf, type Role } from '../../proof/judge/judge.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task, TaskList } from '../documents/task-list.ts';
import { isInHand } from './read.ts';

/** What changed in one file, or in the work or the judge of a file that holds both. */
export interface Part {
  /** From the project's top. */
  path: string;
  role: Role;
  /** False outside the task's `files`. */
  listed: boolean;
  /** Null where there was, or is, nothing. */
  before: string | null;
  after: string | null;
  /** Tests that cannot be had without the code around them. */
  embedded?: boolean;
  /** Missing without git. */
  texts?(): [before: string, after: string];
}

export interface Change {
  judge: Judge;
  parts: Part[];
  /** The task's files that changed, by path from the top of the repository. */
  files: (Difference & { listed: boolean })[];
  /** A digest of everything else that a run depends on. */
  surroundings: string;
  /** The files to replace, so that these parts are as they were before. */
  undoing(parts: Part[]): Map<string, Version>;
}

export type Owner = 'listed' | 'outside' | 'another task' | 'paperwork';

const MAX_TEXT = 2 ** 20;
const PAPERWORK =
  /(^|\/)(\.workflow\/|\.claude\/(workflow|worktrees)\/|openspec\/(active\.json$|changes\/))|^plans\/.*(\.md|\/evidence\/.*|\.gitattributes)$/;

export const isPlanningFile = (path: string): boolean => PAPERWORK.test(path);

/** Plans and their evidence, which change with every tick and are no part of any task. */
export function isPaperwork(work: Work, path: string): boolean {
  const file = join(work.root, path);
  const isOwn = isInside(work.folder, file) && /\.md$|evidence\/|\.gitattributes$/.test(path);
  return file === work.tasksFile || isOwn || isPlanningFile(path);
}

/** Whose a changed file is. A task that lists no files owns all that no other task has in hand. */
export function ownership(work: Work, list: TaskList, task: Task): (path: string) => Owner {
  const isListed = covering(task.files);
  const others = list.tasks.filter((other) => other.key !== task.key && isInHand(work, other));
  const isTaken = covering(others.flatMap(({ files }) => files));
  return (path) => {
    const isNamed = task.files.includes(path) && join(work.root, path) !== work.tasksFile;
    if (!isNamed && isPaperwork(work, path)) return 'paperwork';
    if (isListed(path)) return 'listed';
    if (isTaken(path)) return 'another task';
    return task.files.length > 0 ? 'outside' : 'listed';
  };
}

export function smallTextAt(root: string, path: string): string[] {
  const stats = statOf(join(root, path));
  return stats?.isFile() && stats.size < MAX_TEXT ? [readText(join(root, path)) ?? ''] : [];
}

export const digestOf = (parts: { path: string; after: string | null }[]): string =>
  fingerprint(JSON.stringify(parts.map(({ path, after }) => [path, after])));

export const isWork = ({ role }: Part): boolean => role === 'work';
export const isJudge = (part: Part): boolean => !isWork(part);

interface Request {
  store: Store;
  root: string;
  differences: Difference[];
  ownerOf(path: string): Owner;
  checks: string[];
  files: string[];
  settings: WorkSettings['proof'];
}

/** Splits what changed into the task's work, its judge, and what is not the task's. */
export function changeOf({ store, root, differences, ownerOf, ...task }: Request): Change {
  const changed = new Map(
    differences.map((each) => [relativePath(root, join(store.root, each.path)), each]),
  );
  const texts = new Map<Version, string | undefined>();
  const read = (version: Version) => memo(texts, version, () => textOf(store, version));
  function textsOf(path: string): string[] {
    const old = read(changed.get(path)?.before ?? null);
    return [...(old === undefined ? [] : [old]), ...smallTextAt(root, path)];
  }
  const judge = judgeOf(task.checks, task.files, task.settings, textsOf);
  const owned = (...owners: Owner[]) =>
    [...changed].filter(([path]) => owners.includes(ownerOf(path)));

  function partsOf(path: string, { before, after }: Difference): Part[] {
    const role = judge.roleOf(path);
    const listed = ownerOf(path) === 'listed';
    const both = (): [string, string] => [read(before) ?? '', read(after) ?? ''];
    if (typeof role === 'string') return [{ path, role, listed, before, after, texts: both }];
    const [old, now] = both().map(role.split);
    return (['work', 'judge'] as const).flatMap((half): Part[] => {
      const pair: [string, string] = [old?.[half] ?? '', now?.[half] ?? ''];
      if (pair[0] === pair[1]) return [];
      const [was = null, is = null] = pair.map((text) => (text ? fingerprint(text) : null));
      const part = { path, listed, before: was, after: is, texts: () => pair };
      if (half === 'work') return [{ ...part, role: 'work' }];
      return [{ ...part, role: role.kind, embedded: !role.combine }];
    });
  }
  const parts = owned('listed', 'outside').flatMap(([path, each]) => partsOf(path, each));

  /** A file with one of its halves taken back. */
  function halfUndone(part: Part, { before, after }: Difference): Version {
    const role = judge.roleOf(part.path);
    if (typeof role === 'string' || !role.combine) return isWork(part) ? before : after;
    const [old, now] = [read(before) ?? '', read(after) ?? ''];
    const text = isWork(part) ? role.combine(old, now) : role.combine(now, old);
    return versionFor(store, text, after ?? before);
  }

  function undoing(undone: Part[]): Map<string, Version> {
    const versions = new Map<string, Version>();
    for (const part of undone) {
      const file = changed.get(part.path);
      if (!file) continue;
      const isWhole = parts.every((other) => other.path !== part.path || undone.includes(other));
      const version = isWhole ? file.before : halfUndone(part, file);
      if (version !== file.after) versions.set(file.path, version);
    }
    return versions;
  }

  const unlistedWork = parts.filter((part) => isWork(part) && !part.listed);
  return {
    judge,
    parts,
    files: owned('listed', 'outside').map(([path, each]) => ({
      ...each,
      listed: ownerOf(path) === 'listed',
    })),
    surroundings: digestOf([...unlistedWork, ...owned('another task').map(([, each]) => each)]),
    undoing,
  };
}
