import type { Checkout } from '../../git/commits/branch.ts';
import { placeOf } from '../../git/commits/staging.ts';
import { headCommit } from '../../git/history.ts';
import { requestPage } from '../../git/remotes/address.ts';
import { baseOf } from '../../git/remotes/base.ts';
import { isGitHub } from '../../git/remotes/github.ts';
import type { Route } from '../../git/remotes/remotes.ts';
import { askGit } from '../../git/repository.ts';
import { Refusal } from '../../io/errors.ts';
import { count } from '../../io/text.ts';
import { uncommittedWarnings } from '../publish.ts';
import { findPullRequest } from '../pull-request.ts';
import { type Check, checksOf } from './checks.ts';
import type { Subject } from './queries.ts';
import { hasMergeQueue, type Method, type Standing, standingOf } from './standing.ts';
import { type Remark, type Thread, unresolvedThreads } from './threads.ts';

export interface Status {
  number: number;
  url: string;
  state: Standing['state'];
  base: string;
  /** The commit that all of this is about. */
  head: string;
  checks: Check[];
  threads: Thread[];
  reviews: Remark[];
  methods: Method[];
  /** The base branch has a merge queue, which chooses the method. */
  mergeQueue: boolean;
  canMerge: boolean;
  /** Why it cannot merge. */
  blockers: string[];
  /** What is still open, though GitHub would merge it. */
  concerns: string[];
  warnings: string[];
}

/** The pull request of the current branch. */
export function subjectOf(checkout: Checkout, route: Route): Subject {
  const { branch } = checkout;
  const { head, into } = route;
  const place = placeOf(checkout);
  if (!head || !into)
    throw new Refusal(`${route.baseRemote} is a folder, and has no pull requests.`);
  if (!isGitHub(place, into)) {
    const page = requestPage(head, into, branch, baseOf(checkout, route, undefined).name);
    throw new Refusal(`${into.host} is not GitHub, so review and merge the request there: ${page}`);
  }

  const target = { place, branch, head, into };
  const found = findPullRequest(target);
  if (!found) throw new Refusal(`${branch} has no pull request. Open one with /workflow:publish.`);
  return { ...target, number: found.number };
}

const sentences = (all: (string | false)[]): string[] => all.filter((one) => one !== false);

function openChecks(checks: Check[], noun: string): string[] {
  const inState = (wanted: string) => checks.filter(({ state }) => state === wanted).length;
  return sentences([
    inState('failed') > 0 && `${count(inState('failed'), noun)} failed.`,
    inState('pending') > 0 && `${count(inState('pending'), noun)} still to finish.`,
  ]);
}

function blockersOf(standing: Standing, required: Check[], mergeQueue: boolean): string[] {
  const { state, isDraft, mergeable, mergeStateStatus, reviewDecision, baseRefName } = standing;
  if (state !== 'OPEN') return [`It is ${state.toLowerCase()}.`];

  const hasConflicts = mergeable === 'CONFLICTING' || mergeStateStatus === 'DIRTY';
  const known = sentences([
    isDraft && 'It is a draft.',
    hasConflicts && `It conflicts with ${baseRefName}.`,
    mergeStateStatus === 'BEHIND' &&
      !mergeQueue &&
      `It must be brought up to date with ${baseRefName}.`,
    ...openChecks(required, 'required check'),
    reviewDecision === 'CHANGES_REQUESTED' && 'A reviewer asks for changes.',
    reviewDecision === 'REVIEW_REQUIRED' && 'It needs an approving review.',
    !standing.mayMerge && 'Only someone with write access to the repository can merge it.',
    mergeable === 'UNKNOWN' && 'GitHub is still working out whether it merges. Look again shortly.',
  ]);
  // The rule that demands a queue is itself one that blocks a direct merge.
  if (known.length > 0 || mergeQueue || mergeStateStatus !== 'BLOCKED') return known;
  return [`A rule of ${baseRefName} blocks it, such as one that wants every thread resolved.`];
}

/** Merging what differs from the branch here would leave work behind, or take work unseen. */
function differenceFrom(root: string, head: string): string[] {
  if (headCommit(root) === head) return [];
  const isAhead = askGit(root, 'merge-base', '--is-ancestor', head, 'HEAD') !== undefined;
  return [
    isAhead
      ? 'The branch here has commits that are not pushed.'
      : 'The pull request has commits that the branch here lacks. Pull them first.',
  ];
}

/** A branch may be used again after its pull request was merged. */
const hasLaterWork = (root: string, head: string): boolean =>
  Boolean(askGit(root, 'rev-list', '-1', `${head}..HEAD`));

export function landingStatus({ root }: Checkout, subject: Subject): Status {
  const standing = standingOf(subject);
  const { url, state, baseRefName: base, headRefOid: head, reviews, methods } = standing;
  const isOpen = state === 'OPEN';
  const checks = isOpen ? checksOf(subject) : [];
  const threads = isOpen ? unresolvedThreads(subject) : [];
  const mergeQueue = isOpen && hasMergeQueue(subject);

  const required = checks.filter((check) => check.required);
  const optional = checks.filter((check) => !check.required);
  const blockers = [
    ...blockersOf(standing, required, mergeQueue),
    ...(isOpen ? differenceFrom(root, head) : []),
  ];
  const concerns = sentences([
    !isOpen &&
      hasLaterWork(root, head) &&
      'The branch has commits that were not in it. Open another with /workflow:publish.',
    ...openChecks(optional, 'check'),
    threads.length > 0 && `${count(threads.length, 'review thread')} unresolved.`,
    reviews.length > 0 && !standing.reviewDecision && 'A reviewer asks for changes.',
  ]);

  const verdict = { canMerge: blockers.length === 0, blockers, concerns };
  const details = {
    checks,
    threads,
    reviews,
    methods,
    mergeQueue,
    warnings: uncommittedWarnings(root),
  };
  return { number: subject.number, url, state, base, head, ...verdict, ...details };
}
