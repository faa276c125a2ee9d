import { gitEntries, gitText, nulList, type Place, tryGit } from '../../git/run.ts';
import { isKnown } from '../shell/state.ts';
import { entryAt } from './disk-files.ts';

/** An entry of git's index. The mode of one that was removed is all zeros. */
export interface Staged {
  mode: string;
  id: string;
}

export interface Change {
  /** From the top of the worktree. */
  path: string;
  /** Present when the index differs from HEAD. */
  staged?: Staged;
  unstaged: boolean;
  untracked: boolean;
}

export const isRemoval = ({ mode }: Staged): boolean => Number(mode) === 0;

/** Paths that are only known at run time may be any. */
export const pathspecOf = (paths: string[]): string[] => [
  '--',
  ...(paths.length > 0 && paths.every(isKnown) ? paths : [':/']),
];

/** How many fields come before the path in a line of `status --porcelain=v2`, by its first. */
const FIELDS_BEFORE_PATH: Record<string, number> = { '1': 8, u: 10, '?': 1 };

function changeIn(line: string): Change[] {
  const fields = line.split(' ');
  const [type = '', state = '', submodule = '', , mode = '', , , id = ''] = fields;
  const pathStart = FIELDS_BEFORE_PATH[type];
  if (!pathStart) return [];

  const path = fields.slice(pathStart).join(' ');
  if (type === '?') return [{ path, unstaged: false, untracked: true }];
  if (submodule.startsWith('S')) return [];
  const staged = type === '1' && state[0] !== '.' ? { mode, id } : undefined;
  return [{ path, staged, unstaged: state[1] !== '.', untracked: false }];
}

/** Edits under `--assume-unchanged`, which `git status` hides and `git reset --hard` destroys. */
function hiddenEdits(place: Place, root: string, paths: string[]): Change[] {
  const entries = gitEntries(place, ['ls-files', '-vsz', '--full-name', ...pathspecOf(paths)]);
  return entries.flatMap((entry) => {
    const [, id, path = ''] = /^h \d+ (\w+) 0\t(.*)$/s.exec(entry) ?? [];
    if (!id || !entryAt(root, path)?.isFile()) return [];
    const now = gitText({ ...place, cwd: root }, ['hash-object', '--', path]);
    return now === id ? [] : [{ path, unstaged: true, untracked: false }];
  });
}

/** What differs from HEAD under `paths`, which are written as for a git command run in `place`. */
export function changesIn(place: Place, root: string, paths: string[] = []): Change[] {
  const status = ['status', '--porcelain=v2', '-z', '--no-renames', '--untracked-files=all'];
  const lines = gitEntries(place, [...status, '--ignore-submodules=all', ...pathspecOf(paths)]);
  return [...lines.flatMap(changeIn), ...hiddenEdits(place, root, paths)];
}

interface IgnoreRule {
  file: string;
  pattern: string;
}

/** Those of `paths` that git ignores, and by which rule. `place` is the top of the worktree. */
export function ignoredAmong(place: Place, paths: string[]): Map<string, IgnoreRule> {
  const ignored = new Map<string, IgnoreRule>();
  if (paths.length === 0) return ignored;

  // With "./", a name that starts with a colon is not read as pathspec magic.
  const input = nulList(paths.map((path) => `./${path}`));
  const output = tryGit(place, ['check-ignore', '-vz', '--stdin'], input) ?? '';
  const fields = output.split('\0');
  for (let index = 0; index + 3 < fields.length; index += 4) {
    const [file = '', , pattern = '', path = ''] = fields.slice(index, index + 4);
    if (!pattern.startsWith('!')) ignored.set(path.slice(2), { file, pattern });
  }
  return ignored;
}

/** The submodules that hold uncommitted work of their own. */
export function dirtySubmodules(place: Place): string[] {
  const status = ['status', '--porcelain=v2', '-z', '--no-renames', '--ignore-submodules=none'];
  return gitEntries(place, status)
    .filter((line) => /^1 .. S.(M.|.U) /.test(line))
    .map((line) => line.split(' ').slice(FIELDS_BEFORE_PATH[1]).join(' '));
}
