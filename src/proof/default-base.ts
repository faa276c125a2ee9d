import { headCommit } from '../git/history.ts';
import { currentBranch } from '../git/repository.ts';
import { emptyTree, treeOfCommit } from '../git/snapshots/trees.ts';
import { branchPoint, DEEPEN, isShallow, mergeBaseWithTrunk } from '../git/trunk.ts';
import { Refusal } from '../io/errors.ts';
import { type Comparison, changedSince } from './prove-since.ts';
import { isCode, isTestMaterial } from './roles/conventions.ts';

export interface Base {
  /** Missing before the first commit. */
  commit?: string;
  tree: string;
  /** What is compared with it, such as "the uncommitted change". */
  subject: string;
}

/** The named base; or else that of the uncommitted change; or else where the branch left its trunk. */
export function baseFor(
  place: Pick<Comparison, 'head' | 'root' | 'isIgnored'>,
  named?: string,
): Base {
  const { store } = place.head;
  const at = (commit: string | undefined, subject: string): Base => ({
    commit,
    tree: (commit && treeOfCommit(store, commit)) || emptyTree(store),
    subject,
  });
  if (named !== undefined) return at(branchPoint(store.root, named), `the change since ${named}`);

  const head = headCommit(store.root);
  const uncommitted = at(head, 'the uncommitted change');
  const changed = changedSince({ ...place, base: uncommitted.tree });
  // A stray note or a new lockfile must not hide the branch.
  const isWork = changed.some(({ before, path }) => before || isCode(path) || isTestMaterial(path));
  if (isWork || !head) return uncommitted;

  const branch = currentBranch(store);
  const fork = mergeBaseWithTrunk(store, head, branch ?? '');
  if (fork && fork !== head)
    return at(fork, branch ? `the branch ${branch}` : 'the commits at HEAD');
  if (!fork && changed.length === 0 && isShallow(store.root))
    throw new Refusal(`Nothing is uncommitted, and no trunk is here to compare with. ${DEEPEN}`);
  return uncommitted;
}
