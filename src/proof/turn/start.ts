import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { askGit, type Repository } from '../../git/repository.ts';
import { stampOf, statOf } from '../../io/files.ts';
import { isProse, isTestMaterial } from '../roles/conventions.ts';

/** Enough to tell later what a turn changed. Committed files are read from git, so nothing is written there. */
export interface TurnStart {
  repository: Repository;
  /** Missing before the first commit. */
  head: string | undefined;
  /** The length of HEAD's reflog. */
  logSize: number;
  /** The files that differ from `head`. One that is too large to keep has no text. */
  uncommitted: Record<string, { stamp: string; text?: string }>;
}

const MOST_BYTES = { file: 2 ** 20, all: 4 * 2 ** 20 };
const NOT_THE_PROJECT = /(^|\/)(node_modules|__pycache__|\.pytest_cache|\.venv|\.claude)\/|\/$/;
/** Secrets and binary files are never copied. */
const KEPT =
  /\.([cm]?[jt]sx?|py|go|rs|java|jsonc?|toml|ya?ml|ini|cfg|sh|mk|snap|ambr|golden)$|(makefile|justfile)$/i;

export const isWatched = (path: string): boolean =>
  !NOT_THE_PROJECT.test(path) && (!isProse(path) || isTestMaterial(path));

export const headLogOf = ({ gitDir }: Repository): string => join(gitDir, 'logs', 'HEAD');

/** How many fields stand before the path, by the kind of entry. */
const FIELDS: Record<string, number> = { 1: 8, u: 10, '?': 1 };

/** Undefined where git is missing or refuses the repository. */
export function statusOf({
  root,
}: Repository): { head: string | undefined; paths: string[] } | undefined {
  const options = [
    '--porcelain=v2',
    '-z',
    '--branch',
    '--no-ahead-behind',
    '--no-renames',
    '--ignore-submodules',
    '-uall',
  ];
  const entries = askGit(root, '-c', 'core.fsmonitor=false', 'status', ...options)?.split('\0');
  if (!entries) return undefined;
  const paths = entries.flatMap((entry) => {
    const fields = FIELDS[entry.charAt(0)];
    return fields ? entry.split(' ').slice(fields).join(' ') : [];
  });
  return {
    head: /^# branch\.oid (\w+)$/.exec(entries[0] ?? '')?.[1],
    paths: paths.filter(isWatched),
  };
}

/** Empty where there is no such file, and undefined where it is too large to read. */
export function textOnDisk(file: string): string | undefined {
  const stats = statOf(file);
  if (!stats?.isFile()) return '';
  return stats.size > MOST_BYTES.file ? undefined : readFileSync(file, 'utf8');
}

export function startOfTurn(repository: Repository): TurnStart | undefined {
  const status = statusOf(repository);
  if (!status) return undefined;
  let room = MOST_BYTES.all;
  const testsFirst = status.paths.toSorted(
    (a, b) => Number(isTestMaterial(b)) - Number(isTestMaterial(a)),
  );
  const uncommitted = testsFirst.map((path) => {
    const file = join(repository.root, path);
    const text = room > 0 && KEPT.test(path) ? textOnDisk(file) : undefined;
    room -= text?.length ?? 0;
    return [path, { stamp: stampOf(file), text }] as const;
  });
  const logSize = statOf(headLogOf(repository))?.size ?? 0;
  return { repository, head: status.head, logSize, uncommitted: Object.fromEntries(uncommitted) };
}
