import { type Address, isSameRepository, ownerOf } from '../git/remotes/address.ts';
import { gh, graphql, repositoryName } from '../git/remotes/github.ts';
import type { Place } from '../git/run.ts';

/** A branch on GitHub, and the repository that its pull request goes to. */
export interface Target {
  place: Place;
  branch: string;
  head: Address;
  into: Address;
}

export interface PullRequest {
  id: string;
  number: number;
  url: string;
  body: string;
  isDraft: boolean;
  state: 'OPEN' | 'CLOSED' | 'MERGED';
  isCrossRepository: boolean;
  headRepositoryOwner: { login: string } | null;
}

const FIELDS = 'id,number,url,body,isDraft,state,isCrossRepository,headRepositoryOwner';

const UPDATE = `mutation PullRequestUpdate($input: UpdatePullRequestInput!) {
  updatePullRequest(input: $input) { pullRequest { id } }
}`;

const MARK_READY = `mutation PullRequestReadyForReview($input: MarkPullRequestReadyForReviewInput!) {
  markPullRequestReadyForReview(input: $input) { pullRequest { id } }
}`;

/** The branch's open pull request, or else its latest. Other forks may use the same branch name. */
export function findPullRequest({ place, branch, head, into }: Target): PullRequest | undefined {
  const query = [
    `--repo=${repositoryName(into)}`,
    `--head=${branch}`,
    '--state=all',
    '--limit=100',
  ];
  const all: PullRequest[] = JSON.parse(gh(place, ['pr', 'list', ...query, `--json=${FIELDS}`]));
  const isOurs = ({ isCrossRepository, headRepositoryOwner }: PullRequest) =>
    isSameRepository(head, into)
      ? !isCrossRepository
      : headRepositoryOwner?.login.toLowerCase() === ownerOf(head).toLowerCase();
  const ours = all.filter(isOurs);
  return ours.find(({ state }) => state === 'OPEN') ?? ours[0];
}

interface Proposal {
  title: string;
  /** Gets the description that is there now. */
  body(existing: string): string;
  base: string;
  /** Whether an open pull request is moved to `base` too. */
  movesBase: boolean;
  ready?: boolean;
}

function open({ place, branch, head, into }: Target, { title, body, base, ready }: Proposal) {
  // Without --head, gh looks for a tracking ref, which a single-branch clone lacks.
  const source = isSameRepository(head, into) ? branch : `${ownerOf(head)}:${branch}`;
  const route = [`--repo=${repositoryName(into)}`, `--head=${source}`, `--base=${base}`];
  const content = [`--title=${title}`, '--body-file=-', ...(ready ? [] : ['--draft'])];
  return (
    gh(place, ['pr', 'create', ...route, ...content], body(''))
      .split('\n')
      .at(-1) ?? ''
  );
}

/** Opens a pull request, or updates the open one, whose title people may have chosen and is kept. */
export function savePullRequest(target: Target, proposal: Proposal) {
  const existing = findPullRequest(target);
  if (existing?.state !== 'OPEN') return { url: open(target, proposal), created: true };

  // Before gh 2.82.1, `gh pr edit` asks for classic projects, which GitHub now refuses.
  const { place, into } = target;
  const input = {
    pullRequestId: existing.id,
    body: proposal.body(existing.body),
    ...(proposal.movesBase && { baseRefName: proposal.base }),
  };
  graphql(place, into, UPDATE, { input });
  if (proposal.ready && existing.isDraft)
    graphql(place, into, MARK_READY, { input: { pullRequestId: existing.id } });
  return { url: existing.url, created: false };
}
