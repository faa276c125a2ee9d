import { askGit } from './repository.ts';

export const headCommit = (root: string): string | undefined =>
  askGit(root, 'rev-parse', '-q', '--verify', 'HEAD');

/** Latest first. Undefined when git cannot answer, as for a range it does not know. */
export const gitLog = (root: string, format: string, ...selection: string[]): string | undefined =>
  askGit(root, 'log', '--no-show-signature', `--format=${format}`, ...selection, '--');

/** `<short hash> <subject>` lines. */
export const commitLines = (root: string, ...selection: string[]): string[] =>
  gitLog(root, '%h %s', ...selection)
    ?.split('\n')
    .filter(Boolean) ?? [];
