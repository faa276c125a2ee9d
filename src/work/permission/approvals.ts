import { findRepository } from '../../git/repository.ts';
import { realPath } from '../../io/files.ts';
import type { Memory } from '../../io/memory.ts';
import { type Reach, together } from './reach.ts';

const TOPIC = 'approvals';

interface Approval extends Reach {
  worktree: string;
}

const worktreeOf = (root: string): string => realPath(findRepository(root)?.root ?? root);

/** Only the hook that has seen `workflow approve` run may call this. */
export function remember(memory: Memory, root: string, reach: Reach): void {
  memory.add(TOPIC, { ...reach, worktree: worktreeOf(root) } satisfies Approval);
}

/** The part of a reach that this conversation has not approved for this worktree, if any. */
export function unapproved(
  memory: Memory | undefined,
  root: string,
  reach: Reach,
): Reach | undefined {
  const worktree = worktreeOf(root);
  const approvals = memory?.all<Approval>(TOPIC) ?? [];
  const approved = together(approvals.filter((approval) => approval.worktree === worktree));
  const commands = reach.commands.filter((command) => !approved.commands.includes(command));
  const commits = reach.commits && !approved.commits;
  return commands.length > 0 || commits ? { commands, commits } : undefined;
}

export function approvalCall({ commands, commits }: Reach): string {
  const quoted = commands.map((command) => `'${command.replaceAll("'", "'\\''")}'`);
  const endOfFlags = commands.some((command) => command.startsWith('-')) ? ['--'] : [];
  const flags = commits ? ['--commits'] : [];
  return ['workflow approve', ...flags, ...endOfFlags, ...quoted].join(' ');
}
