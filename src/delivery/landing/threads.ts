import { graphql } from '../../git/remotes/github.ts';
import { Refusal } from '../../io/errors.ts';
import { clip } from '../../io/text.ts';
import { harmless } from './foreign-text.ts';
import { allPages, askRepository, PAGE_INFO, type Page, type Subject } from './queries.ts';

export interface Remark {
  author: string;
  body: string;
}

export interface Thread {
  id: string;
  path: string;
  line: number | null;
  /** The lines that it is about have changed since. */
  isOutdated: boolean;
  comments: Remark[];
}

export interface Comment {
  /** Null for an account that was deleted. */
  author: { login: string } | null;
  body: string;
}

interface ThreadNode extends Omit<Thread, 'comments'> {
  isResolved: boolean;
  originalLine: number | null;
  comments: Page<Comment>;
}

const MAX_BODY = 3000;
const COMMENTS = `nodes { author { login } body } ${PAGE_INFO}`;

const THREADS = `pullRequest(number: $number) {
  reviewThreads(first: 100, after: $endCursor) {
    nodes { id isResolved isOutdated path line originalLine comments(first: 100) { ${COMMENTS} } }
    ${PAGE_INFO}
  }
}`;

const MORE_COMMENTS = `query ThreadComments($id: ID!, $endCursor: String) {
  node(id: $id) {
    ... on PullRequestReviewThread { comments(first: 100, after: $endCursor) { ${COMMENTS} } }
  }
}`;

const REPLY = `mutation ThreadReply($input: AddPullRequestReviewThreadReplyInput!) {
  addPullRequestReviewThreadReply(input: $input) { comment { id } }
}`;

const RESOLVE = `mutation ThreadResolve($input: ResolveReviewThreadInput!) {
  resolveReviewThread(input: $input) { thread { id } }
}`;

export const remarkOf = ({ author, body }: Comment): Remark => ({
  author: author?.login ?? 'ghost',
  body: clip(harmless(body).trim(), MAX_BODY),
});

function commentsOf({ place, into }: Subject, { id, comments }: ThreadNode): Remark[] {
  const after = (endCursor: string) =>
    graphql<{ node: ThreadNode }>(place, into, MORE_COMMENTS, { id, endCursor }).node.comments;
  return allPages(comments, after).map(remarkOf);
}

export function unresolvedThreads(subject: Subject): Thread[] {
  type Answer = { pullRequest: { reviewThreads: Page<ThreadNode> } };
  const page = (cursor?: string) =>
    askRepository<Answer>(subject, THREADS, cursor).pullRequest.reviewThreads;
  return allPages(page(), page)
    .filter(({ isResolved }) => !isResolved)
    .map((thread) => ({
      id: thread.id,
      path: thread.path,
      line: thread.line ?? thread.originalLine,
      isOutdated: thread.isOutdated,
      comments: commentsOf(subject, thread),
    }));
}

/** Only a thread of this pull request, whatever ID a comment may suggest. */
export function replyTo(subject: Subject, id: string, body: string, resolves: boolean): void {
  const { place, into, number } = subject;
  if (!unresolvedThreads(subject).some((thread) => thread.id === id))
    throw new Refusal(
      `#${number} has no unresolved thread ${id}. See \`workflow publish status\`.`,
    );
  if (body) graphql(place, into, REPLY, { input: { pullRequestReviewThreadId: id, body } });
  if (resolves) graphql(place, into, RESOLVE, { input: { threadId: id } });
}
