import { askGit } from '../../git/repository.ts';
import { runProgram } from '../../io/program.ts';
import { clip } from '../../io/text.ts';
import type { Active } from './active.ts';
import { archivedWork } from './layouts.ts';

const MAX_BRANCHES = 200;

/** The latest branch that has this path, unless the commit that is checked out has it too. */
function otherBranchWith(root: string, path: string): string | undefined {
  const order = ['--sort=-committerdate', `--count=${MAX_BRANCHES}`, '--format=%(refname:short)'];
  const branches = askGit(root, 'for-each-ref', ...order, 'refs/heads')?.split('\n') ?? [];
  const input = ['HEAD', ...branches].map((name) => `${name}:./${path}\n`).join('');
  const { stdout } = runProgram('git', ['cat-file', '--batch-check'], { cwd: root, input });
  const found = stdout.split('\n').findIndex((line) => /^\w+ (tree|blob) \d+$/.test(line));
  return found > 0 ? branches[found - 1] : undefined;
}

/** Why the active work is not here, as a sentence. */
export function whyMissing({ name, place }: Active): string {
  const isArchived = place && archivedWork(place.root).some((work) => work.name.endsWith(name));
  const branch = place && !isArchived && otherBranchWith(place.root, place.path);
  const subject = `The active work, ${clip(name, 64)},`;
  return branch
    ? `${subject} is not on this branch. It is on ${clip(branch, 80)}.`
    : `${subject} is gone: it no longer exists.`;
}
