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
  headRepository: { id: string } | null;
}

const FIELDS = 'id,number,url,body,isDraft,state,isCrossRepository,headRepository';

const UPDATE = `mutation PullRequestUpdate($input: UpdatePullRequestInput!) {
  updatePullRequest(input: $input) { pullRequest { id } }
}`;

const MARK_READY = `mutation PullRequestReadyForReview($input: MarkPullRequestReadyForReviewInput!) {
  markPullRequestReadyForReview(input: $input) { pullRequest { id } }
}`;

const CREATE = `mutation PullRequestCreate($input: CreatePullRequestInput!) {
  createPullRequest(input: $input) { pullRequest { url } }
}`;

const REPOSITORY = `query Identity($owner: String!, $name: String!) {
  repository(owner: $owner, name: $name) { id isInOrganization }
}`;

/** An organisation may own several forks, so a fork is known by its id and not by its owner. */
function identityOf(place: Place, address: Address) {
  const [owner, name] = address.path.split('/');
  type Answer = { repository: { id: string; isInOrganization: boolean } };
  return graphql<Answer>(place, address, REPOSITORY, { owner, name }).repository;
}

/** The branch's open pull request, or else its latest. Other forks may use the same branch name. */
export function findPullRequest({ place, branch, head, into }: Target): PullRequest | undefined {
  const query = [
    `--repo=${repositoryName(into)}`,
    `--head=${branch}`,
    '--state=all',
    '--limit=100',
  ];
  const all: PullRequest[] = JSON.parse(gh(place, ['pr', 'list', ...query, `--json=${FIELDS}`]));
  const fork =
    all.length === 0 || isSameRepository(head, into) ? undefined : identityOf(place, head);
  const isOurs = ({ isCrossRepository, headRepository }: PullRequest) =>
    fork ? headRepository?.id === fork.id : !isCrossRepository;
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

/** `gh pr create --head` can name only a user's fork. */
function openFromOrganisation({ place, branch, into }: Target, proposal: Proposal, forkId: string) {
  const input = {
    repositoryId: identityOf(place, into).id,
    headRepositoryId: forkId,
    headRefName: branch,
    baseRefName: proposal.base,
    title: proposal.title,
    body: proposal.body(''),
    draft: !proposal.ready,
    // GitHub refuses to let maintainers push to an organisation's fork.
    maintainerCanModify: false,
  };
  type Answer = { createPullRequest: { pullRequest: { url: string } } };
  return graphql<Answer>(place, into, CREATE, { input }).createPullRequest.pullRequest.url;
}

function open(target: Target, proposal: Proposal): string {
  const { place, branch, head, into } = target;
  const { title, body, base, ready } = proposal;
  const fork = isSameRepository(head, into) ? undefined : identityOf(place, head);
  if (fork?.isInOrganization) return openFromOrganisation(target, proposal, fork.id);

  // Without --head, gh looks for a tracking ref, which a single-branch clone lacks.
  const source = fork ? `${ownerOf(head)}:${branch}` : branch;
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
