import { askGit } from './repository.ts';

export interface ChangedFile {
  /** From the top of the worktree. */
  path: string;
  /** The old path of a renamed file. */
  from?: string;
  staged: boolean;
  unstaged: boolean;
  untracked: boolean;
  conflicted: boolean;
  added: boolean;
  deleted: boolean;
}

/** Undefined when git cannot answer. With `normal`, an untracked folder is one entry, which is quicker. */
export function changedFiles(root: string, untracked: 'all' | 'normal'): ChangedFile[] | undefined {
  const status = askGit(root, 'status', '--porcelain', '-z', `--untracked-files=${untracked}`);
  const entries = status?.split('\0');
  if (!entries) return undefined;
  const files: ChangedFile[] = [];
  for (let index = 0; entries[index]; index++) {
    const entry = entries[index] ?? '';
    const state = entry.slice(0, 2);
    const conflicted = /U|AA|DD/.test(state);
    files.push({
      path: entry.slice(3),
      from: /[RC]/.test(state) ? entries[++index] : undefined,
      staged: !conflicted && /^[^ ?]/.test(state),
      unstaged: !conflicted && /[^ ?]$/.test(state),
      untracked: state === '??',
      conflicted,
      added: /[A?]/.test(state),
      deleted: state.includes('D'),
    });
  }
  return files;
}

/** Files that git tracks or would track, from `root`, anywhere or under these paths. Undefined outside a repository. */
export const projectFiles = (root: string, ...under: string[]): string[] | undefined =>
  askGit(root, '--literal-pathspecs', 'ls-files', '-zco', '--exclude-standard', '--', ...under)
    ?.split('\0')
    .filter(Boolean);
