import { graphql } from '../../git/remotes/github.ts';
import type { Target } from '../pull-request.ts';

/** One pull request on GitHub. */
export interface Subject extends Target {
  number: number;
}

export interface Page<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

/** Asks for `fields` of the repository. They may use `$number`, and `$endCursor` for a page. */
export function askRepository<Data>(subject: Subject, fields: string, endCursor?: string): Data {
  const { place, into, number } = subject;
  const [owner, name] = into.path.split('/');
  // GitHub refuses a variable that is declared and not used.
  const cursor = fields.includes('$endCursor') ? ', $endCursor: String' : '';
  const query = `query Landing($owner: String!, $name: String!, $number: Int!${cursor}) {
    repository(owner: $owner, name: $name) { ${fields} }
  }`;
  const variables = { owner, name, number, endCursor };
  return graphql<{ repository: Data }>(place, into, query, variables).repository;
}

/** The nodes of a first page and of all that follow it. */
export function allPages<Node>(
  first: Page<Node> | undefined,
  after: (cursor: string) => Page<Node> | undefined,
): Node[] {
  const nodes: Node[] = [];
  for (let page = first; page; ) {
    nodes.push(...page.nodes);
    const { hasNextPage, endCursor } = page.pageInfo;
    page = hasNextPage && endCursor ? after(endCursor) : undefined;
  }
  return nodes;
}
