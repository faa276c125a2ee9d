import { topOf } from '../../git/repository.ts';
import { realPath } from '../../io/files.ts';
import type { Memory } from '../../io/memory.ts';
import { type Needs, together } from './needs.ts';

const TOPIC = 'approvals';

interface Approval extends Needs {
  worktree: string;
}

export const worktreeOf = (root: string): string => realPath(topOf(root));

/** Only the hook that has seen `workflow approve` run may call this. */
export function remember(memory: Memory, root: string, needs: Needs): void {
  memory.add(TOPIC, { ...needs, worktree: worktreeOf(root) } satisfies Approval);
}

/** The needs that this conversation has not approved for this worktree, if any. */
export function unapproved(
  memory: Memory | undefined,
  root: string,
  needs: Needs,
): Needs | undefined {
  const worktree = worktreeOf(root);
  const approvals = memory?.all<Approval>(TOPIC) ?? [];
  const approved = together(approvals.filter((approval) => approval.worktree === worktree));
  const commands = needs.commands.filter((command) => !approved.commands.includes(command));
  const commits = needs.commits && !approved.commits;
  return commands.length > 0 || commits ? { commands, commits } : undefined;
}

export function approvalCall({ commands, commits }: Needs): string {
  const quoted = commands.map((command) => `'${command.replaceAll("'", "'\\''")}'`);
  const endOfFlags = commands.some((command) => command.startsWith('-')) ? ['--'] : [];
  const flags = commits ? ['--commits'] : [];
  return ['workflow approve', ...flags, ...endOfFlags, ...quoted].join(' ');
}
