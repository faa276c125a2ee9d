import { join, resolve } from 'node:path';
import { foldersUpFrom, isFile, readText, statOf } from '../io/files.ts';
import { runProgram } from '../io/program.ts';

export interface Repository {
  /** The top of the worktree. */
  root: string;
  /** This worktree's own git folder. */
  gitDir: string;
  /** The git folder that all worktrees share. */
  commonDir: string;
}

/** Output of a git command that only reads; undefined when it fails or git is missing. */
export function askGit(cwd: string, ...args: string[]): string | undefined {
  const result = runProgram('git', ['--no-optional-locks', ...args], { cwd, timeoutMs: 10_000 });
  return result.ok ? result.stdout.trimEnd() : undefined;
}

/** Reads git's own files, which spares a process on every hook. */
export function findRepository(start: string): Repository | undefined {
  for (const root of foldersUpFrom(start)) {
    const marker = join(root, '.git');
    const stats = statOf(marker);
    if (!stats) continue;
    const gitDir = stats.isFile()
      ? resolve(root, (readText(marker) ?? '').replace('gitdir:', '').trim())
      : marker;
    if (!isFile(join(gitDir, 'HEAD'))) continue;
    return {
      root,
      gitDir,
      commonDir: resolve(gitDir, readText(join(gitDir, 'commondir'))?.trim() ?? '.'),
    };
  }
  return undefined;
}

/** The top of the worktree, or outside a repository the folder itself. */
export const topOf = (folder: string): string => findRepository(folder)?.root ?? folder;

/** Undefined on a detached HEAD. */
export function currentBranch(repository: Repository): string | undefined {
  const head = readText(join(repository.gitDir, 'HEAD')) ?? '';
  const branch = /^ref: refs\/heads\/(.+)/.exec(head)?.[1];
  // The reftable format keeps only this placeholder in the file.
  return branch === '.invalid'
    ? askGit(repository.root, 'symbolic-ref', '-q', '--short', 'HEAD')
    : branch;
}
