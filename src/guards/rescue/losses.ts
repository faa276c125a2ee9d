import { dirname } from 'node:path';
import { askGit, findRepository, type Repository } from '../../git/repository.ts';
import { isInside, relativePath } from '../../io/files.ts';
import type { Memory } from '../../io/memory.ts';
import { entryAt } from './disk-files.ts';
import type { FileChange } from './file-programs.ts';

/** What commands other than git would destroy in one worktree. Paths are git's pathspecs, from its top. */
export interface Loss {
  repository: Repository;
  commands: string[][];
  destroyed: string[];
  /** What must be put back as well to undo the commands, whether git has it or not. */
  toUndo: string[];
  /** The conversation's own files, by their paths from the top. */
  made: Set<string>;
}

const MADE = 'made-files';
/** More would not fit on git's command line. */
const MAX_PATHSPECS = 3000;

const isGlob = (path: string): boolean => /[*?[]/.test(path);

/** Quotes are gone by now, so `[id].ts` may be a name or a pattern. */
function pathspecsOf(root: string, path: string): string[] {
  const own = relativePath(root, path) || '.';
  const asPattern = isGlob(own) ? [`:(glob)${own}`, `:(glob)${own}/**`] : [];
  return [`:(literal)${own}`, ...asPattern];
}

/** The files that the conversation wrote from nothing, and that nothing was moved onto since. */
function madeFiles(memory: Memory): Set<string> {
  const latest = new Map(memory.all<[path: string, isOwn: boolean]>(MADE));
  return new Set([...latest].filter(([, isOwn]) => isOwn).map(([path]) => path));
}

const holdsUncommittedWork = ({ repository, destroyed }: Loss): boolean =>
  askGit(repository.root, 'status', '--porcelain', '-unormal', '--', ...destroyed) !== '';

/** Starts git only for paths that exist in a repository, and that the conversation did not make. */
export function lossesOf(changes: FileChange[], memory: Memory): Loss[] {
  const made = changes.length > 0 ? madeFiles(memory) : new Set<string>();
  const losses = new Map<string, Loss>();

  for (const { command, path, isGuess, movedFrom, isOutput } of changes) {
    const repository = findRepository(isGuess ? path : dirname(path));
    if (!repository) continue;
    const { root } = repository;
    const exists = entryAt(path, '') !== undefined;
    if (!exists && isOutput && !isGuess) memory.add(MADE, [path, true]);
    if (made.has(path) && !isOutput && command[0] !== 'rm') memory.add(MADE, [path, false]);
    if (made.has(path) || !(exists || isGlob(relativePath(root, path)))) continue;

    const ownFiles = () => new Set([...made].map((file) => relativePath(root, file)));
    const loss = losses.get(root) ?? {
      repository,
      commands: [],
      destroyed: [],
      toUndo: [],
      made: ownFiles(),
    };
    losses.set(root, loss);
    loss.commands.push(command);
    loss.destroyed.push(...pathspecsOf(root, path));
    if (!isGuess) loss.toUndo.push(...pathspecsOf(root, path));
    if (movedFrom && isInside(root, movedFrom)) loss.toUndo.push(...pathspecsOf(root, movedFrom));
  }

  return [...losses.values()]
    .map((loss) =>
      loss.destroyed.length > MAX_PATHSPECS ? { ...loss, destroyed: ['.'], toUndo: [] } : loss,
    )
    .filter(holdsUncommittedWork);
}
