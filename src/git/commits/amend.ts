import { Refusal } from '../../io/errors.ts';
import { gitLog, headCommit } from '../history.ts';
import { askRemote, remoteNames, setting } from '../remotes/remotes.ts';
import { askGit } from '../repository.ts';
import type { Checkout } from './branch.ts';

/** A shallow or single-branch clone keeps no record of the other branches that it pushes. */
function recordsEveryBranch(root: string, remote: string): boolean {
  const refspecs = askGit(root, 'config', '--get-all', `remote.${remote}.fetch`) ?? '';
  return /^\+?refs\/heads\/\*:refs\/remotes\//m.test(refspecs);
}

/** Undefined when the remote cannot be reached. */
function remoteHasHead(checkout: Checkout, remote: string): boolean | undefined {
  const { root, branch } = checkout;
  const url = askGit(root, 'remote', 'get-url', '--push', '--', remote) ?? remote;
  const listing = askRemote(checkout, ['ls-remote', '--heads', '--', url]);
  if (listing === undefined) return undefined;

  const tips = [...listing.matchAll(/^(\w+)\trefs\/heads\/(.+)$/gm)];
  if (tips.some(([, id]) => id === headCommit(root))) return true;
  const tip = tips.find(([, , name]) => name === branch)?.[1];
  if (!tip) return false;

  // Someone may have built on the commit since it was pushed.
  if (askGit(root, 'cat-file', '-e', tip) === undefined)
    askRemote(checkout, ['fetch', '-q', '--no-tags', '--', url, `refs/heads/${branch}`]);
  return askGit(root, 'merge-base', '--is-ancestor', 'HEAD', tip) !== undefined;
}

function whyPublic(checkout: Checkout): string | undefined {
  const { root, branch } = checkout;
  const pushed = 'The last commit is already pushed.';
  if (askGit(root, 'for-each-ref', '--contains=HEAD', '--count=1', 'refs/remotes')) return pushed;

  for (const remote of remoteNames(root).filter((name) => !recordsEveryBranch(root, name))) {
    const hasHead = remoteHasHead(checkout, remote);
    if (hasHead) return pushed;
    if (hasHead === undefined && setting(root, `branch.${branch}.remote`) === remote)
      return `${remote} cannot be reached, and only it knows whether the last commit is pushed.`;
  }
  return undefined;
}

function whyNotOurs({ root }: Checkout): string | undefined {
  if (!headCommit(root)) return 'There is no commit to amend.';
  const [author = '', parents = ''] = gitLog(root, '%ae%n%P', '-1')?.split('\n') ?? [];
  if (parents.includes(' ')) return 'The last commit is a merge.';

  const own = /<(.*)>/.exec(askGit(root, 'var', 'GIT_AUTHOR_IDENT') ?? '')?.[1];
  const isOwn = author.toLowerCase() === own?.toLowerCase();
  return isOwn ? undefined : `The last commit is by ${author}, not by you.`;
}

export function assertAmendable(checkout: Checkout): void {
  const cause = whyNotOurs(checkout) ?? whyPublic(checkout);
  if (cause) throw new Refusal(`${cause} Make a new commit instead: leave out --amend.`);
}
