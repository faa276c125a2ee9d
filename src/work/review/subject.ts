import { resolve } from 'node:path';
import { currentCheckout } from '../../git/commits/branch.ts';
import { headCommit } from '../../git/history.ts';
import { baseOf } from '../../git/remotes/base.ts';
import { repositoryName, tryGh } from '../../git/remotes/github.ts';
import { askRemote, fetchBranch, routeOf } from '../../git/remotes/remotes.ts';
import { askGit, currentBranch, findRepository, type Repository } from '../../git/repository.ts';
import { commitNamed } from '../../git/run.ts';
import { forkPoint, mergeBaseWithTrunk } from '../../git/trunk.ts';
import { Refusal } from '../../io/errors.ts';
import { statOf } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { assertAllowed } from '../../io/limit.ts';
import { detectProject } from '../../proof/detect/detect.ts';
import { tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { activeOrNothing, selectWork, workCalled } from '../catalog/select.ts';
import { workRoot } from '../catalog/worktree.ts';
import { readBaseline } from '../evidence/baseline.ts';
import { inferredStart } from '../evidence/old-state.ts';
import { workOnBranch } from '../evidence/verify-branch.ts';

/** What is reviewed: the change from one commit to another, or to the files as they are. */
export interface ReviewSubject {
  title: string;
  root: string;
  base: string;
  /** Missing for what is checked out. */
  head?: string;
  work?: Work;
  /** The commands that are asked about each hunk. */
  checks: string[];
}

export const pullRequestNumber = (target = ''): string | undefined =>
  /^(?:#|(?:pr|pull request) ?#?|https?:\/\/\S+\/pull\/)?(\d+)(?:\/\S*)?$/i.exec(target)?.[1];

function checksOf(root: string, work?: Work): string[] {
  const own = work ? tasksOf(work).tasks.flatMap(({ done, check }) => (done && check) || []) : [];
  return own.length > 0 ? [...new Set(own)] : [detectProject(root).commands.test ?? []].flat();
}

/** Where the work's first task began, but not before its branch: a rebase brings in others' commits. */
function baseOfWork(repository: Repository, work: Work): string | undefined {
  const { root } = repository;
  const done = tasksOf(work).tasks.filter((task) => task.done);
  const starts = done.flatMap(
    (task) => readBaseline(work, task)?.commit ?? inferredStart(repository, work, task) ?? [],
  );
  const oldest =
    starts.length > 0 && askGit(root, 'merge-base', '--octopus', 'HEAD', ...new Set(starts));
  const fork = forkPoint(repository);
  if (!oldest || !fork) return oldest || fork;
  return askGit(root, 'merge-base', '--independent', oldest, fork)?.split('\n')[0];
}

function ofCheckout(repository: Repository, root: string, named?: Work): ReviewSubject {
  const fork = forkPoint(repository);
  const work = named ?? (fork ? workOnBranch(root, fork)[0] : undefined);
  const base = (named ? baseOfWork(repository, named) : fork) ?? headCommit(root);
  if (!base) throw new Refusal('There is no commit yet to compare with.');
  const branch = fork
    ? `the branch ${currentBranch(repository) ?? 'at HEAD'}`
    : 'the uncommitted changes';
  const own = work?.root ?? root;
  return {
    title: named ? `the work ${named.name}` : branch,
    root: own,
    base,
    work,
    checks: checksOf(own, work),
  };
}

/** Its code may be a stranger's, so nothing of it runs unless a check is given. */
function ofPullRequest(host: Host, root: string, target: string, number: string): ReviewSubject {
  const checkout = currentCheckout(host);
  const route = routeOf(checkout);
  const place = { cwd: root, env: host.env };
  const isElsewhere =
    /^https?:/.test(target) &&
    route.into &&
    !target.toLowerCase().includes(`/${route.into.path.toLowerCase()}/`);
  if (isElsewhere) throw new Refusal(`${target} is not a pull request of ${route.into?.path}.`);
  const fetched = askRemote(checkout, [
    'fetch',
    '-q',
    '--no-tags',
    '--',
    route.baseRemote,
    `refs/pull/${number}/head`,
  ]);
  const head = fetched === undefined ? undefined : commitNamed(place, 'FETCH_HEAD');
  if (!head)
    throw new Refusal(`Pull request ${number} could not be fetched from ${route.baseRemote}.`);

  const repository = route.into && [`--repo=${repositoryName(route.into)}`];
  const into =
    repository &&
    tryGh(place, ['pr', 'view', number, ...repository, '--json=baseRefName', '--jq=.baseRefName']);
  const { name, ref } = baseOf(checkout, route, into || undefined);
  fetchBranch(checkout, route.baseRemote, name);
  const base = askGit(root, 'merge-base', ref, head);
  if (!base)
    throw new Refusal(
      `Pull request ${number} shares no history with ${name} here. Run \`git fetch --unshallow\`.`,
    );
  return { title: `pull request ${number}, into ${name}`, root, base, head, checks: [] };
}

function ofBranch(host: Host, repository: Repository, root: string, branch: string): ReviewSubject {
  const place = { cwd: root, env: host.env };
  const local = commitNamed(place, `refs/heads/${branch}`);
  const head = local ?? commitNamed(place, branch) ?? commitNamed(place, `origin/${branch}`);
  if (!head)
    throw new Refusal(
      `There is no work, branch or pull request called ${branch}. \`workflow list\` shows the work.`,
    );
  const base =
    mergeBaseWithTrunk(repository, head) ?? askGit(root, 'merge-base', 'HEAD', head) ?? head;
  return { title: `the branch ${branch}`, root, base, head, checks: local ? checksOf(root) : [] };
}

export function subjectOf(host: Host, target: string | undefined): ReviewSubject {
  const root = workRoot(host);
  const repository = findRepository(root);
  if (!repository)
    throw new Refusal('This is not a git repository, so there is no change to review.');
  if (!target) return ofCheckout(repository, root, activeOrNothing(root));
  if (target === currentBranch(repository)) return ofCheckout(repository, root);

  const isPath = /[./]/.test(target) && statOf(resolve(host.cwd, target));
  if (isPath || workCalled(root, target).length > 0)
    return ofCheckout(repository, root, selectWork(host, target));
  assertAllowed({ kind: 'other', what: `review other code than is checked out, ${target}` });
  const number = pullRequestNumber(target);
  return number
    ? ofPullRequest(host, root, target, number)
    : ofBranch(host, repository, root, target);
}
