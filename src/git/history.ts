import { askGit } from './repository.ts';

export const headCommit = (root: string): string | undefined => askGit(root, 'rev-parse', '-q', '--verify', 'HEAD');

/** `<short hash> <subject>` lines, latest first. Undefined when git cannot answer, as for a range it does not know. */
export function commitLines(root: string, ...selection: string[]): string[] | undefined {
  return askGit(root, 'log', '--no-show-signature', '--format=%h %s', ...selection, '--')
    ?.split('\n')
    .filter(Boolean);
}
