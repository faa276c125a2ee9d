import { changedFiles, commitLines } from '../git/history.ts';
import { currentBranch, findRepository } from '../git/repository.ts';
import { clip } from '../io/text.ts';
import { listed } from './fit.ts';

const STATES = ['conflicted', 'staged', 'unstaged', 'untracked'] as const;

/** The branch, counts of changed files, and the last three commits. Nothing outside a repository. */
export function gitSummary(root: string): (string | undefined)[] {
  const repository = findRepository(root);
  if (!repository) return [];
  const files = changedFiles(root, 'normal');
  const counts = STATES.map((state) => [files?.filter((file) => file[state]).length, state]).filter(
    ([amount]) => amount,
  );
  const changes = files ? counts.map((pair) => pair.join(' ')).join(', ') || 'no changes' : 'git status failed';
  const branch = currentBranch(repository);
  return [
    `${branch ? `Branch ${clip(branch, 100)}` : 'Detached HEAD'}: ${changes}.`,
    listed(
      'Last commits',
      commitLines(root, '-3')?.map((line) => clip(line, 72)),
    ),
  ];
}
