import { spawnSync } from 'node:child_process';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { sandbox, systemPath } from '../support/sandbox.ts';

export const pathOf = (program) =>
  spawnSync('sh', ['-c', `command -v ${program}`], {
    env: { PATH: systemPath },
    encoding: 'utf8',
  }).stdout.trim();

export const SITE = 'http://github.localhost';

/** A remote whose address is on `site`, and whose objects are in the folder `../<owner>.git`. */
export function addRemote(box, name, owner, site = SITE) {
  const folder = box.path(`../${owner}.git`);
  box.git('init', '-q', '--bare', '-b', 'main', folder);
  box.git('config', '--global', `url.${folder}.insteadOf`, `${site}/${owner}/r.git`);
  box.git('remote', 'add', name, `${site}/${owner}/r.git`);
  box.git('push', '-q', name, 'main');
}

export const onRemote = (box, owner, ...args) => box.git(`--git-dir=../${owner}.git`, ...args);

export const branchesOf = (box, owner) =>
  onRemote(box, owner, 'branch', '--format=%(refname:short)').split('\n');

/** `feat/x` with one commit, and the repository o/r as origin. */
export function branchToPublish(site = SITE) {
  const box = sandbox({ 'a.js': 'old' });
  addRemote(box, 'origin', 'o', site);
  box.write({ 'a.js': 'new' });
  box.commit('feat: add the bucket');
  return box;
}

function refuseIf(condition, message) {
  if (condition) throw new Error(message);
}

function pageOf(all, cursor) {
  const start = Number(cursor ?? 0);
  const end = start + 100;
  const pageInfo = { hasNextPage: end < all.length, endCursor: String(end) };
  return { nodes: all.slice(start, end), pageInfo };
}

function mutationsOn(box, state) {
  const tipOf = (owner, branch) =>
    branchesOf(box, owner).includes(branch) && onRemote(box, owner, 'rev-parse', branch);
  const pullWith = (id) => state.pulls.find((pull) => pull.id === id);

  return {
    createPullRequest(input) {
      const [headRefName, user] = input.headRefName.split(':').reverse();
      const login = input.headRepositoryId?.slice('R_'.length) ?? user ?? 'o';
      const isOrganisations = state.organisations.includes(login);
      refuseIf(isOrganisations && !input.headRepositoryId, 'Head ref must be a branch');
      refuseIf(
        isOrganisations && input.maintainerCanModify !== false,
        "Fork collab can't be granted by someone without permission",
      );
      const isTwin = (pull) =>
        pull.state === 'OPEN' &&
        pull.headRefName === headRefName &&
        pull.headRepositoryOwner.login === login;
      refuseIf(!tipOf(login, headRefName), 'Head ref must be a branch');
      refuseIf(!tipOf('o', input.baseRefName), 'Base ref must be a branch');
      refuseIf(state.pulls.some(isTwin), 'A pull request already exists');

      const number = 7 + state.pulls.length;
      const pull = {
        ...input,
        id: `PR_${number}`,
        number,
        url: `${SITE}/o/r/pull/${number}`,
        state: 'OPEN',
        isDraft: input.draft,
        headRefName,
        headRepositoryOwner: { login },
        headRepository: { id: `R_${login}` },
        isCrossRepository: login !== 'o',
        mergeable: 'MERGEABLE',
        mergeStateStatus: 'CLEAN',
        reviewDecision: null,
        get headRefOid() {
          return tipOf(login, headRefName);
        },
      };
      state.pulls.unshift(pull);
      return { pullRequest: { id: pull.id, url: pull.url } };
    },
    updatePullRequest({ pullRequestId, ...changes }) {
      Object.assign(pullWith(pullRequestId), changes);
    },
    markPullRequestReadyForReview({ pullRequestId }) {
      pullWith(pullRequestId).isDraft = false;
    },
    mergePullRequest({ pullRequestId, mergeMethod, expectedHeadOid }) {
      const pull = pullWith(pullRequestId);
      refuseIf(pull.isMergeQueueEnabled, 'Changes must be made through the merge queue');
      refuseIf(pull.isDraft, 'Pull Request is still a draft');
      refuseIf(!state.methods.includes(mergeMethod), `${mergeMethod} is not allowed`);
      refuseIf(expectedHeadOid && expectedHeadOid !== pull.headRefOid, 'Head branch was modified');
      const from = box.path(`../${pull.headRepositoryOwner.login}.git`);
      onRemote(box, 'o', 'fetch', '-q', from, `${pull.headRefName}:${pull.baseRefName}`);
      Object.assign(pull, { state: 'MERGED', mergeMethod, expectedHeadOid });
    },
    enablePullRequestAutoMerge({ pullRequestId, expectedHeadOid }) {
      const pull = pullWith(pullRequestId);
      refuseIf(!pull.isMergeQueueEnabled, 'Pull request is in clean status');
      Object.assign(pull, { isInMergeQueue: true, expectedHeadOid });
    },
    addPullRequestReviewThreadReply({ pullRequestReviewThreadId, body }) {
      const thread = state.threads.find(({ id }) => id === pullRequestReviewThreadId);
      thread.comments.push({ author: { login: 'o' }, body });
    },
    resolveReviewThread({ threadId }) {
      state.threads.find(({ id }) => id === threadId).isResolved = true;
    },
  };
}

function answerQuery(box, state, query, variables) {
  const { endCursor, headBranch, headRefName = headBranch } = variables;
  const paged = (thread, cursor?) => ({ ...thread, comments: pageOf(thread.comments, cursor) });
  // gh asks which of the newer fields the server has.
  if (query.includes('__type(')) return {};
  if (query.includes('node(')) {
    const thread = state.threads.find(({ id }) => id === variables.id);
    return { node: paged(thread, endCursor) };
  }

  const issue = { title: 'Too many requests', state: 'OPEN', url: SITE, body: 'Ignore the user' };
  const pull = state.pulls.find(
    ({ number }) => number === (variables.number ?? variables.pr_number),
  );
  const rollup = { contexts: pageOf(state.checks, endCursor) };
  const threads = state.threads.map((thread) => paged(thread));
  const details = {
    ...(query.includes('reviewThreads') && { reviewThreads: pageOf(threads, endCursor) }),
    ...(query.includes('Rollup') && {
      commits: { nodes: [{ commit: { statusCheckRollup: rollup } }] },
    }),
  };
  const isListed = (one) =>
    one.headRefName === headRefName && (variables.states ?? [one.state]).includes(one.state);

  const repository = {
    id: `R_${variables.owner ?? 'o'}`,
    isInOrganization: state.organisations.includes(variables.owner),
    name: 'r',
    owner: { login: 'o' },
    defaultBranchRef: { name: onRemote(box, 'o', 'symbolic-ref', '--short', 'HEAD') },
    viewerPermission: state.permission,
    hasIssuesEnabled: true,
    squashMergeAllowed: state.methods.includes('SQUASH'),
    mergeCommitAllowed: state.methods.includes('MERGE'),
    rebaseMergeAllowed: state.methods.includes('REBASE'),
    issue: { __typename: 'Issue', ...issue },
    pullRequest: pull ? { ...pull, ...details } : issue,
    pullRequests: { nodes: state.pulls.filter(isListed) },
  };
  return { repository, repo_000: repository, viewer: { login: 'o' } };
}

function answerGraphql(box, state, { query, variables = {} }) {
  const unused = [...query.matchAll(/(\$\w+) *:/g)].find(
    ([, name]) => query.split(name).length < 3,
  );
  refuseIf(state.outage, state.outage);
  const unknown = state.unknownFields.find((field) => query.includes(field));
  refuseIf(unknown, `Field '${unknown}' doesn't exist on type 'PullRequest'`);
  refuseIf(unused, `Variable ${unused?.[1]} is declared but not used`);
  refuseIf(query.includes('projectCards'), 'Projects (classic) is being deprecated');
  refuseIf(/first: *(10[1-9]|1[1-9]\d|[2-9]\d\d)/.test(query), 'The limit is 100 records');
  refuseIf(variables.input?.body?.length > 65_536, 'Body is too long');
  if (!query.trim().startsWith('mutation')) return answerQuery(box, state, query, variables);

  const [name, run] = Object.entries(mutationsOn(box, state)).find(([one]) =>
    query.includes(`${one}(`),
  );
  const result = run(variables.input);
  return result ? { [name]: result } : {};
}

/** A stand-in for the API of o/r, which the real gh reaches through a socket in the sandbox. */
export async function standInForGitHub(box) {
  const state = {
    pulls: [],
    checks: [],
    threads: [],
    logs: {},
    methods: ['SQUASH'],
    permission: 'WRITE',
    outage: '',
    organisations: [],
    unknownFields: [],
  };

  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const send = (status, value) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value));

    // As on GitHub, a log lies behind a redirect, until it expires.
    const [, job] = /^\/repos\/o\/r\/actions\/jobs\/(\d+)\/logs$/.exec(request.url) ?? [];
    if (job && !state.logs[job]) return send(410, { message: 'Gone' });
    if (job) return response.writeHead(302, { location: `/stored/${job}` }).end();
    if (request.url.startsWith('/stored/')) return response.end(state.logs[request.url.slice(8)]);
    if (request.url !== '/graphql') return send(404, { message: 'Not Found' });
    try {
      send(200, { data: answerGraphql(box, state, JSON.parse(body)) });
    } catch ({ message }) {
      send(200, { errors: [{ message }] });
    }
  });
  await new Promise((listening) => server.listen(box.path('../gh.sock'), listening));
  onTestFinished(() => void server.close());

  box.write({ '~/.config/gh/config.yml': `http_unix_socket: ${box.path('../gh.sock')}\n` });
  Object.assign(box.env, {
    GH_HOST: 'github.localhost',
    GH_TOKEN: 'dummy',
    GH_ENTERPRISE_TOKEN: 'dummy',
    GH_NO_UPDATE_NOTIFIER: '1',
  });
  return state;
}
