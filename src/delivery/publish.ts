import { join } from 'node:path';
import type { Checkout } from '../git/commits/branch.ts';
import { isPersonalState } from '../git/commits/selection.ts';
import { ticketsIn } from '../git/commits/tickets.ts';
import { changedFiles } from '../git/files.ts';
import { commitLines, gitLog } from '../git/history.ts';
import { requestPage } from '../git/remotes/address.ts';
import { baseOf } from '../git/remotes/base.ts';
import { isGitHub } from '../git/remotes/github.ts';
import { type Route, routeOf, setting, trackingRef } from '../git/remotes/remotes.ts';
import { tryGit } from '../git/run.ts';
import type { Env } from '../io/env.ts';
import { messageOf, Refusal } from '../io/errors.ts';
import { writeAtomic } from '../io/files.ts';
import { runProgram } from '../io/program.ts';
import { count } from '../io/text.ts';
import type { Work } from '../work/catalog/layouts.ts';
import { describeBranch, summaryIn, withOurPart } from './description.ts';
import { savePullRequest } from './pull-request.ts';

export interface BranchFacts extends Route {
  branch: string;
  base: string;
  /** The commits that the pull request would hold, as git names them. */
  range: string;
  /** Oldest first. */
  commits: string[];
  tickets: string[];
  warnings: string[];
}

export function uncommittedWarnings(root: string): string[] {
  const files = changedFiles(root, 'normal')?.filter(({ path }) => !isPersonalState(path)) ?? [];
  if (files.length === 0) return [];
  return [`${count(files.length, 'uncommitted file')} will not be in the pull request.`];
}

export function branchFacts(
  checkout: Checkout,
  wantedBase: string | undefined,
  wantedRemote?: string,
): BranchFacts {
  const { root, branch } = checkout;
  const route = routeOf(checkout, wantedRemote);
  const base = baseOf(checkout, route, wantedBase);
  const range = `${base.ref}..HEAD`;
  const commits = commitLines(root, '--reverse', range);
  const isBaseItself = base.name === branch && route.remote === route.baseRemote;
  if (isBaseItself || commits.length === 0)
    throw new Refusal(
      `${branch} has no commits that ${base.name} lacks. Commit first, with /workflow:commit.`,
    );

  const references = gitLog(root, '%(trailers:key=Refs,valueonly)', range);
  return {
    branch,
    ...route,
    base: base.name,
    range,
    commits,
    tickets: ticketsIn(`${branch}\n${references}`).map(({ ref }) => ref),
    warnings: uncommittedWarnings(root),
  };
}

interface PublishRequest {
  title?: string;
  summary: string;
  work?: Work;
  /** Only when the user named one: otherwise an open pull request keeps its own. */
  base?: string;
  ready?: boolean;
  env: Env;
}

interface Unopened {
  problem: string;
  descriptionFile: string;
  /** On a forge other than GitHub: the page on which the user opens the request. */
  openAt?: string;
}

export type Publication = { url: string; created: boolean } | Unopened;

/** Never by force. Returns what git and the server said. */
function push(root: string, facts: BranchFacts, request: PublishRequest, keptIn: string): string {
  const { branch, remote } = facts;
  const place = { cwd: root, env: request.env };
  const ref = `refs/heads/${branch}`;
  // A branch that follows another remote goes on doing so, since that is where its base is.
  const followed = setting(root, `branch.${branch}.remote`);
  const followsBase = followed === facts.baseRemote && followed !== remote;

  // Both sides are named, so that an upstream of main cannot become the target.
  const upstream = followsBase ? [] : ['--set-upstream'];
  const result = runProgram('git', ['push', ...upstream, '--', remote, `${ref}:${ref}`], place);
  if (!result.ok)
    throw new Refusal(
      `git push failed:\n${result.stderr.trim()}\nThe description is kept in ${keptIn}.`,
    );

  const remember = (key: string, value: string) =>
    tryGit(place, ['config', `branch.${branch}.${key}`, value]);
  const usual = setting(root, 'remote.pushDefault') ?? (followsBase ? followed : remote);
  if ((setting(root, `branch.${branch}.pushRemote`) ?? usual) !== remote)
    remember('pushRemote', remote);
  if (request.base) remember('gh-merge-base', request.base);
  // In a single-branch clone, git itself keeps no record of the push.
  tryGit(place, ['update-ref', trackingRef(remote, branch), ref]);
  return result.stderr;
}

const OFFERED_PAGE =
  /^remote:.*?(https?:\/\/\S*(merge_requests|pull-?requests?|pulls|compare)\S*)/m;

/** Most forges answer a push with this address themselves. */
const pageOffered = (pushOutput: string): string | undefined => OFFERED_PAGE.exec(pushOutput)?.[1];

/** Pushes, then saves the pull request. Where that cannot be done, the description is in a file. */
export function publish(
  { root, gitDir }: Checkout,
  facts: BranchFacts,
  request: PublishRequest,
): Publication {
  const { branch, base, commits, tickets, head, into } = facts;
  const { summary, work, ready, env } = request;
  const describing = (text: string) => describeBranch({ summary: text, work, commits, tickets });
  const description = describing(summary);
  const descriptionFile = join(gitDir, 'workflow', 'pull-request.md');
  writeAtomic(descriptionFile, `${description}\n`);

  const offered = pageOffered(push(root, facts, request, descriptionFile));
  const place = { cwd: root, env };
  if (!head || !into || !isGitHub(place, into)) {
    const openAt = offered ?? (head && into && requestPage(head, into, branch, base));
    return { problem: `${into?.host ?? facts.baseRemote} is not GitHub.`, descriptionFile, openAt };
  }

  try {
    return savePullRequest(
      { place, branch, head, into },
      {
        title: request.title ?? commits[0]?.replace(/^\S+ /, '') ?? branch,
        body: (existing) =>
          withOurPart(existing, summary.trim() ? description : describing(summaryIn(existing))),
        base,
        movesBase: request.base !== undefined,
        ready,
      },
    );
  } catch (error) {
    return { problem: messageOf(error), descriptionFile };
  }
}
