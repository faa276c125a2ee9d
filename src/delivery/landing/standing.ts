import { messageOf } from '../../io/errors.ts';
import { askRepository, type Subject } from './queries.ts';
import { type Comment, type Remark, remarkOf } from './threads.ts';

export const METHODS = ['squash', 'merge', 'rebase'] as const;
export type Method = (typeof METHODS)[number];

interface Fields {
  url: string;
  state: 'OPEN' | 'CLOSED' | 'MERGED';
  isDraft: boolean;
  baseRefName: string;
  headRefOid: string;
  mergeable: string;
  mergeStateStatus: string;
  reviewDecision: string | null;
}

/** What GitHub says of a pull request as a whole. */
export interface Standing extends Fields {
  /** The reviews that ask for changes. */
  reviews: Remark[];
  /** Those that the repository allows. */
  methods: Method[];
  mayMerge: boolean;
}

interface Answer {
  squashMergeAllowed: boolean;
  mergeCommitAllowed: boolean;
  rebaseMergeAllowed: boolean;
  viewerPermission: string | null;
  pullRequest: Fields & { latestOpinionatedReviews?: { nodes: (Comment & { state: string })[] } };
}

const STANDING = `squashMergeAllowed mergeCommitAllowed rebaseMergeAllowed viewerPermission
  pullRequest(number: $number) {
    url state isDraft baseRefName headRefOid mergeable mergeStateStatus reviewDecision
    latestOpinionatedReviews(first: 100) { nodes { state author { login } body } }
  }`;

export function standingOf(subject: Subject): Standing {
  const repository = askRepository<Answer>(subject, STANDING);
  const { latestOpinionatedReviews, ...fields } = repository.pullRequest;
  const reviews = latestOpinionatedReviews?.nodes ?? [];
  const isAllowed = {
    squash: repository.squashMergeAllowed,
    merge: repository.mergeCommitAllowed,
    rebase: repository.rebaseMergeAllowed,
  };
  return {
    ...fields,
    reviews: reviews.filter(({ state }) => state === 'CHANGES_REQUESTED').map(remarkOf),
    methods: METHODS.filter((method) => isAllowed[method]),
    mayMerge: !['READ', 'TRIAGE'].includes(repository.viewerPermission ?? ''),
  };
}

/** Asked by itself, since an older Enterprise server refuses a query that names the field. */
export function hasMergeQueue(subject: Subject): boolean {
  const field = 'isMergeQueueEnabled';
  try {
    const query = `pullRequest(number: $number) { ${field} }`;
    return (
      askRepository<{ pullRequest: { [field]?: boolean } }>(subject, query).pullRequest[field] ===
      true
    );
  } catch (error) {
    if (messageOf(error).includes(field)) return false;
    throw error;
  }
}
