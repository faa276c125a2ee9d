import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { askGit } from '../../git/repository.ts';
import { isFile, readText, statOf } from '../../io/files.ts';
import { headLogOf, isWatched, type TurnStart } from './start.ts';

/** One step of HEAD. */
export interface Move {
  /** Missing for a repository's first commit. */
  from: string | undefined;
  to: string;
  /** A commit that was made here, and not what a pull, merge, reset or switch brought. */
  isOwn: boolean;
  paths: string[];
}

function pathsIn(root: string, ...revisions: string[]): string[] {
  const options = ['-r', '-z', '--root', '--name-only', '--no-commit-id', '--no-renames'];
  const output = askGit(root, 'diff-tree', ...options, ...revisions) ?? '';
  return output.split('\0').filter((path) => path && isWatched(path));
}

/** The reflog says why HEAD moved. Without one, no move is taken for the turn's own. */
export function movesSince(
  { repository, head, logSize }: TurnStart,
  headNow: string | undefined,
): Move[] {
  const log = headLogOf(repository);
  const added =
    (statOf(log)?.size ?? 0) > logSize ? readFileSync(log).toString('utf8', logSize) : '';
  const steps = [...added.matchAll(/^(\w+) (\w+) [^\t\n]*\t?(.*)/gm)].map(
    ([, from = '', to = '', why = '']) => ({
      from: /^0+$/.test(from) ? undefined : from,
      to,
      isOwn: /^commit( \((amend|initial)\))?:/.test(why),
    }),
  );
  if (steps.length === 0 && headNow) steps.push({ from: head, to: headNow, isOwn: false });
  return steps
    .filter(({ from, to }) => from !== to)
    .map((step) => ({
      ...step,
      paths: pathsIn(repository.root, ...(step.from ? [step.from] : []), step.to),
    }));
}

/** The files that an unfinished merge, rebase or cherry-pick has brought into the worktree. */
export function incomingPaths({ repository: { root, gitDir } }: TurnStart): string[] {
  const squashed = /^commit (\w+)$/m.exec(readText(join(gitDir, 'SQUASH_MSG')) ?? '')?.[1];
  const merged = isFile(join(gitDir, 'MERGE_HEAD')) ? 'MERGE_HEAD' : squashed;
  if (merged) return pathsIn(root, '--merge-base', 'HEAD', merged);
  return ['REBASE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD']
    .filter((name) => isFile(join(gitDir, name)))
    .flatMap((name) => pathsIn(root, name));
}
