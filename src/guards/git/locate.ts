import { basename, dirname, join, resolve } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { foldersUpFrom, isFile, isFolder, readText } from '../../io/files.ts';
import { folderExists, pathFrom, withFolder, withoutFolder } from '../shell/folders.ts';
import { readArguments } from '../shell/options.ts';
import type { Program } from '../shell/shell.ts';
import { ended, isKnown, type State, UNKNOWN, withFact } from '../shell/state.ts';
import type { Disk } from './disk.ts';

/** A repository that may be anything: its folders are unknown, so nothing is read from the disk. */
const unknownAt = (root: string): Repository => ({
  root,
  gitDir: root + UNKNOWN,
  commonDir: root + UNKNOWN,
});

/** Records a repository or worktree that the line makes. Its git folder gets a name that is not on the disk. */
export function withRepository(
  state: State,
  root: string,
  commonDir?: string,
): [State, Repository] {
  if (!isKnown(root)) return [state, unknownAt(root)];
  const gitDir = join(root, `.git-${state.facts.size}`);
  const place = { root, gitDir, commonDir: commonDir ?? gitDir };
  const folders = `${gitDir}\n${place.commonDir}`;
  return [withFact(withFolder(state, root), `repository ${root}`, folders), place];
}

/** The repository that git would find from a folder at this point in the line. */
export function locate(state: State, cwd: string, disk: Disk): Repository | undefined {
  const exists = folderExists(state, cwd);
  if (exists === false) return undefined;
  // A folder that a checkout brings belongs to the repository around it. One that another program makes may not.
  if (!exists && (state.ranUnfollowed || !isKnown(cwd))) return unknownAt(cwd);
  let onDisk = disk.repositoryAt(cwd);
  for (const root of foldersUpFrom(cwd)) {
    const made = state.facts.get(`repository ${root}`);
    if (made === UNKNOWN) return unknownAt(root);
    const [gitDir, commonDir] = made?.split('\n') ?? [];
    if (gitDir && commonDir) return { root, gitDir, commonDir };
    if (made === '') onDisk = disk.repositoryAt(dirname(root));
    else if (onDisk?.root === root) break;
  }
  return onDisk ?? (state.ranUnfollowed ? unknownAt(cwd) : undefined);
}

/** The repository that `--git-dir` or `GIT_DIR` names. */
export function locateGitDir(state: State, gitDir: string, disk: Disk): Repository | undefined {
  if (!isKnown(gitDir)) return unknownAt(gitDir);
  if (basename(gitDir) === '.git') return locate(state, dirname(gitDir), disk);
  if (!isFile(join(gitDir, 'HEAD'))) return state.ranUnfollowed ? unknownAt(gitDir) : undefined;
  const shared = readText(join(gitDir, 'commondir'))?.trim() ?? '.';
  return { root: gitDir, gitDir, commonDir: resolve(gitDir, shared) };
}

/** `rm -rf demo && mkdir demo && cd demo && git init` starts afresh, whatever is on the disk now. */
export const remove: Program = (args, state) => {
  let next = state;
  for (const word of readArguments(args, '').words) {
    const path = pathFrom(state.cwd, word);
    const root = basename(path) === '.git' ? dirname(path) : path;
    const key = `repository ${root}`;
    if (!state.facts.has(key) && !isFolder(join(root, '.git'))) continue;
    next = withoutFolder(withFact(next, key, ''), path);
  }
  return [ended({ ...next, touchedFiles: true }, 'unknown')];
};
