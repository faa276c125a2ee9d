import { mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Env } from '../../io/env.ts';
import { Refusal } from '../../io/errors.ts';
import { isFile, statOf } from '../../io/files.ts';
import { runProgram } from '../../io/program.ts';
import { askGit, findRepository, type Repository } from '../repository.ts';
import type { Place } from '../run.ts';
import { scratchFolder } from './scratch-folder.ts';

/** Git objects of our own, beside the repository's. Its index, stash and refs are never written. */
export interface Store extends Repository {
  /** Ours first, then those that it reads through. */
  objectFolders: string[];
  /** The checked-out submodules at any depth, parents first, from the top of the worktree. */
  submodules: string[];
  /** The large untracked files that `lightSnapshot` last left out. */
  largeFiles?: string[];
  /** How many untracked files it looked at. */
  untrackedCount?: number;
  env: Env;
}

export interface GitCall {
  cwd?: string;
  index?: string;
  input?: string;
}

/** A user's settings that would run programs, or leave a temporary index incomplete. */
const PLAIN = [
  'core.fsmonitor=false',
  'core.hooksPath=/dev/null',
  'core.splitIndex=false',
  'core.sparseCheckout=false',
  'core.safecrlf=false',
  'index.sparse=false',
  'submodule.recurse=false',
].flatMap((setting) => ['-c', setting]);

export const fieldsOf = (output: string): string[] => output.split('\0').filter(Boolean);

function submodulesIn(root: string, prefix = ''): string[] {
  if (!isFile(join(root, prefix, '.gitmodules'))) return [];
  return fieldsOf(askGit(join(root, prefix), 'ls-files', '-z', '--stage') ?? '')
    .filter((entry) => entry.startsWith('160000'))
    .map((entry) => prefix + entry.slice(entry.indexOf('\t') + 1))
    .filter((path) => statOf(join(root, path, '.git')))
    .flatMap((path) => [path, ...submodulesIn(root, `${path}/`)]);
}

/** Undefined outside a repository, and where git is missing or refuses it. */
export function openStore(place: string, env: Env, folder?: string): Store | undefined {
  const repository = findRepository(place);
  if (!repository || !askGit(repository.root, 'rev-parse', '--git-dir')) return undefined;
  const own = join(folder ?? join(repository.commonDir, 'workflow'), 'objects');
  mkdirSync(own, { recursive: true });
  const submodules = submodulesIn(repository.root);
  const others = [repository, ...submodules.map((at) => findRepository(join(repository.root, at)))];
  const shared = others.flatMap((other) => (other ? join(other.commonDir, 'objects') : []));
  return { ...repository, objectFolders: [own, ...shared], submodules, env };
}

/** Gives an action a store that leaves nothing in the repository. */
export async function withTemporaryStore<T>(
  place: string,
  env: Env,
  action: (store: Store | undefined) => Promise<T>,
): Promise<T> {
  const { folder, remove } = scratchFolder(env, false);
  try {
    return await action(openStore(place, env, folder));
  } finally {
    remove();
  }
}

/** Git reads an entry that starts with a quote as a C string, so any path can be listed. */
const asAlternate = (folder: string): string => `"${folder.replace(/["\\]/g, '\\$&')}"`;

function environmentFor(store: Store, index?: string): Env {
  const [own, ...shared] = store.objectFolders;
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, ...inherited } = store.env;
  return {
    ...inherited,
    GIT_OBJECT_DIRECTORY: own,
    GIT_ALTERNATE_OBJECT_DIRECTORIES: shared.map(asAlternate).join(delimiter),
    GIT_OPTIONAL_LOCKS: '0',
    GIT_LITERAL_PATHSPECS: '1',
    ...(index && { GIT_INDEX_FILE: index }),
  };
}

/** For the helpers of `git/run.ts`, which read and write bytes. */
export const placeOf = (store: Store): Place => ({ cwd: store.root, env: environmentFor(store) });

export function tryGit(store: Store, args: string[], { cwd, index, input }: GitCall = {}) {
  const env = environmentFor(store, index);
  return runProgram('git', [...PLAIN, ...args], { cwd: cwd ?? store.root, env, input });
}

export function git(store: Store, args: string[], call: GitCall = {}): string {
  const { ok, stdout, stderr } = tryGit(store, args, call);
  if (!ok) throw new Refusal(`git ${args.join(' ')} failed: ${stderr.trim()}`);
  return stdout;
}
