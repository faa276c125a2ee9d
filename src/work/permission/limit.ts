import { findRepository } from '../../git/repository.ts';
import { isInside, realPath, relativePath } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import type { Limit } from '../../io/limit.ts';
import type { Memory } from '../../io/memory.ts';
import { spareFolder } from '../../io/spare-folder.ts';
import { workRoot } from '../catalog/worktree.ts';
import { atHome } from '../driver/task-worktree-owner.ts';
import { approvalCall, unapproved, worktreeOf } from './approvals.ts';
import type { Needs } from './needs.ts';
import { isWorkFile } from './own-files.ts';

const REFUSED = 'refused-calls';

/** Whether the hook must leave a call to the person, since no approval could have let it finish. */
export const wasRefused = (memory: Memory, words: string[]): boolean =>
  memory.all<string>(REFUSED).includes(JSON.stringify(words));

/** Our own records, which are no part of the project. */
function isState(host: Host, file: string): boolean {
  const target = realPath(file);
  const holds = (folder: string | undefined) => folder && isInside(realPath(folder), target);
  const gitFolder = findRepository(workRoot(host))?.commonDir;
  const inGitFolder = gitFolder ? relativePath(realPath(gitFolder), target) : '';
  return (
    /^(worktrees\/[^/]+\/)?workflow\//.test(inGitFolder) ||
    Boolean(holds(host.dataDir) || holds(spareFolder(host.env)))
  );
}

/** What a call may do when the hook let it through without a prompt. */
export function limitFor(host: Host, memory: Memory | undefined, words: string[]): Limit {
  function mustAsk(what: string): string {
    memory?.add(REFUSED, JSON.stringify(words));
    return `This call would ${what}, and the user was not asked about it. Run the same call again, and they will be.`;
  }

  function lacking(needs: Needs, cwd: string, what: string): string | undefined {
    const root = workRoot(atHome(host));
    if (worktreeOf(atHome({ ...host, cwd }).cwd) !== worktreeOf(root))
      return mustAsk(`${what} in another repository or worktree, ${cwd}`);
    const missing = unapproved(memory, root, needs);
    return (
      missing &&
      `This call would ${what}, which is not approved. To ask the user, run this as it stands:\n${approvalCall(missing)}`
    );
  }

  return (act) => {
    switch (act.kind) {
      case 'run':
        return lacking({ commands: [act.command] }, act.cwd, `run \`${act.command}\``);
      case 'commit':
        return lacking(
          { commands: [], commits: true },
          act.cwd,
          'make a branch, worktree or commit',
        );
      case 'write': {
        const isOwn =
          isState(host, act.file) || [atHome(host), host].some((at) => isWorkFile(at, act.file));
        return isOwn ? undefined : mustAsk(`change ${act.file}, which is no file of a work`);
      }
      case 'other':
        return mustAsk(act.what);
    }
  };
}
