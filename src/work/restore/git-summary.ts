import { changedFiles } from '../../git/files.ts';
import { gitLog, watchHead } from '../../git/history.ts';
import { currentBranch, findRepository } from '../../git/repository.ts';
import { cached } from '../../io/cache.ts';
import type { Host } from '../../io/host.ts';
import { clip, fingerprint } from '../../io/text.ts';
import { type Lines, listed } from './fit.ts';

const STATES = ['conflicted', 'staged', 'unstaged', 'untracked'] as const;

export interface Commit {
  hash: string;
  time: number;
  /** The short hash and the subject. */
  line: string;
}

/** The last ten, latest first. Git is asked only when HEAD has moved: it takes as long as all the rest of the hook. */
export async function recentCommits(host: Host, root: string): Promise<Commit[]> {
  const repository = findRepository(root);
  if (!repository) return [];
  const commits = await cached(host, `commits-${fingerprint(root)}`, (watch) => {
    watchHead(repository, watch);
    const rows = gitLog(root, '%H %ct %h %s', '-10')?.split('\n');
    return rows?.map((row) => {
      const [hash = '', seconds, ...words] = row.split(' ');
      return { hash, time: Number(seconds) * 1000, line: clip(words.join(' '), 72) };
    });
  });
  return commits ?? [];
}

/** The branch, counts of changed files, and the last three commits. Nothing outside a repository. */
export function gitSummary(root: string, commits: Commit[]): Lines {
  const repository = findRepository(root);
  if (!repository) return [];
  const files = changedFiles(root, 'normal');
  const amountOf = (state: (typeof STATES)[number]) => files?.filter((file) => file[state]).length;
  const counts = STATES.filter(amountOf).map((state) => [amountOf(state), state]);
  const changes = files
    ? counts.map((pair) => pair.join(' ')).join(', ') || 'no changes'
    : 'git status failed';
  const branch = currentBranch(repository);
  return [
    `${branch ? `Branch ${clip(branch, 100)}` : 'Detached HEAD'}: ${changes}.`,
    listed(
      'Last commits',
      commits.slice(0, 3).map(({ line }) => line),
    ),
  ];
}
