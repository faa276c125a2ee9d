import { join } from 'node:path';
import type { Env } from '../../io/env.ts';
import { messageOf, Refusal } from '../../io/errors.ts';
import { writeAtomic } from '../../io/files.ts';
import { runProgram } from '../../io/program.ts';
import { count } from '../../io/text.ts';
import type { Work } from '../../work/layouts.ts';
import { changedFiles } from '../files.ts';
import { commitLines, gitLog } from '../history.ts';
import { askGit } from '../repository.ts';
import type { Checkout } from './branch.ts';
import { describeBranch, withOurPart } from './description.ts';
import { savePullRequest } from './github.ts';
import { ticketsIn } from './tickets.ts';

export interface BranchFacts {
  branch: string;
  remote: string;
  base: string;
  /** The commits that the pull request would hold, as git names them. */
  range: string;
  /** Oldest first. */
  commits: string[];
  tickets: string[];
  warnings: string[];
}

function remoteOf({ root, branch }: Checkout): string {
  const remotes = askGit(root, 'remote')?.split('\n').filter(Boolean) ?? [];
  const configured = [
    `branch.${branch}.pushRemote`,
    'remote.pushDefault',
    `branch.${branch}.remote`,
  ].map((key) => askGit(root, 'config', key));
  const remote = [...configured, 'origin', remotes[0]].find(
    (name) => name && remotes.includes(name),
  );
  if (!remote)
    throw new Refusal('This repository has no remote. Add one: `git remote add origin <url>`.');
  return remote;
}

export function branchFacts(checkout: Checkout, wantedBase: string | undefined): BranchFacts {
  const { root, branch } = checkout;
  const remote = remoteOf(checkout);
  const refOf = (name: string) =>
    [`refs/remotes/${remote}/${name}`, `refs/heads/${name}`].find((ref) =>
      askGit(root, 'rev-parse', '-q', '--verify', ref),
    );
  const remoteDefault = askGit(root, 'symbolic-ref', '-q', `refs/remotes/${remote}/HEAD`)?.slice(
    `refs/remotes/${remote}/`.length,
  );
  const base = wantedBase ?? remoteDefault ?? ['main', 'master', 'develop'].find(refOf);
  if (!base || !refOf(base))
    throw new Refusal(
      `There is no base branch${base ? ` ${base}` : ''}. Fetch it, or name one with --base.`,
    );
  const range = `${refOf(base)}..HEAD`;
  const commits = commitLines(root, '--reverse', range);
  if (base === branch || commits.length === 0)
    throw new Refusal(
      `${branch} has no commits that ${base} lacks. Commit first, with /workflow:commit.`,
    );

  const references = gitLog(root, '%(trailers:key=Refs,valueonly)', range);
  const uncommitted = changedFiles(root, 'normal')?.length ?? 0;
  const warnings =
    uncommitted > 0
      ? [`${count(uncommitted, 'uncommitted file')} will not be in the pull request.`]
      : [];
  return {
    branch,
    remote,
    base,
    range,
    commits,
    tickets: ticketsIn(`${branch}\n${references}`).map(({ ref }) => ref),
    warnings,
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

export type Publication =
  { url: string; created: boolean } | { problem: string; descriptionFile: string };

/** Pushes, never by force, then saves the pull request. If `gh` fails, the description is kept in a file. */
export function publish(
  { root, gitDir }: Checkout,
  facts: BranchFacts,
  request: PublishRequest,
): Publication {
  const { branch, remote, commits, tickets } = facts;
  const { summary, work, base, ready, env } = request;
  const description = describeBranch({ summary, work, commits, tickets });
  const descriptionFile = join(gitDir, 'workflow', 'pull-request.md');
  writeAtomic(descriptionFile, `${description}\n`);

  // Both sides are named, so that an upstream of main cannot become the target.
  const push = runProgram(
    'git',
    ['push', '--set-upstream', '--', remote, `refs/heads/${branch}:refs/heads/${branch}`],
    { cwd: root, env },
  );
  if (!push.ok)
    throw new Refusal(
      `git push failed:\n${push.stderr.trim()}\nThe description is kept in ${descriptionFile}.`,
    );
  try {
    const title = request.title ?? commits[0]?.replace(/^\S+ /, '') ?? branch;
    return savePullRequest(
      { cwd: root, env },
      { title, base, ready, body: (existing) => withOurPart(existing, description) },
    );
  } catch (error) {
    return { problem: messageOf(error), descriptionFile };
  }
}
