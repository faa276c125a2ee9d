import { join, relative } from 'node:path';
import { findRepository } from '../../git/repository.ts';
import { writeAtomic } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { readStored, VERSION_1 } from '../../io/stored.ts';

const MARKER = { version: VERSION_1, owner: 'string' } as const;

const markerOf = (place: string): string =>
  join(findRepository(place)?.gitDir ?? place, 'workflow', 'borrowed.json');

/** Notes in a task's worktree which checkout holds its plan and evidence. */
export const markAsBorrowed = (worktree: string, owner: string): void =>
  writeAtomic(markerOf(worktree), JSON.stringify({ version: 1, owner }));

/** A call from inside a task's worktree is about the checkout that it was made for. */
export function atHome(host: Host): Host {
  const worktree = findRepository(host.cwd)?.root;
  const owner = worktree && readStored(markerOf(worktree), MARKER).value?.owner;
  if (!worktree || !owner) return host;
  const cwd = join(owner, relative(worktree, host.cwd));
  return { ...host, cwd, projectDir: host.projectDir === worktree ? owner : host.projectDir };
}
