import { join } from 'node:path';
import type { Env } from '../../io/env.ts';
import { Refusal } from '../../io/errors.ts';
import { isFile, isInside, relativePath, writeAtomic } from '../../io/files.ts';
import { runProgram } from '../../io/program.ts';
import { trailersFor } from '../../work/commits.ts';
import type { Work } from '../../work/layouts.ts';
import { type ChangedFile, changedFiles } from '../files.ts';
import { commitLines, gitLog, headCommit } from '../history.ts';
import { askGit } from '../repository.ts';
import type { Checkout } from './branch.ts';
import { finishMessage, type Habits, habitsOf, suggestedType } from './message.ts';
import { type RiskyFile, riskyFiles } from './risky-files.ts';
import { branchCarries, ticketsIn } from './tickets.ts';

export interface CommitRequest {
  /** Absolute. With none, everything that changed. */
  paths: string[];
  stagedOnly?: boolean;
  amend?: boolean;
  /** Text that may name tickets. */
  about?: string;
  work?: Work;
}

export interface CommitFacts {
  branch: string;
  files: ChangedFile[];
  suggestedType: string;
  habits: Habits;
  trailers: string[];
  risky: RiskyFile[];
  warnings: string[];
  /** With `amend`: the message to be replaced. */
  previousMessage?: string;
}

function assertAmendable({ root }: Checkout): void {
  const refuse = (cause: string) =>
    new Refusal(`${cause} Make a new commit instead: leave out --amend.`);
  if (!headCommit(root)) throw refuse('There is no commit to amend.');
  const [author = '', parents = ''] = gitLog(root, '%ae%n%P', '-1')?.split('\n') ?? [];
  const own = /<(.*)>/.exec(askGit(root, 'var', 'GIT_AUTHOR_IDENT') ?? '')?.[1];
  if (parents.includes(' ')) throw refuse('The last commit is a merge.');
  if (author.toLowerCase() !== own?.toLowerCase())
    throw refuse(`The last commit is by ${author}, not by you.`);
  if (askGit(root, 'for-each-ref', '--contains=HEAD', '--count=1', 'refs/remotes'))
    throw refuse('The last commit is already pushed.');
}

function filesToCommit(
  { root, gitDir }: Checkout,
  { paths, stagedOnly, amend }: CommitRequest,
): ChangedFile[] {
  const changed = changedFiles(root, 'all');
  if (!changed) throw new Refusal('`git status` failed. Run it to see why.');
  const conflicts = changed.filter(({ conflicted }) => conflicted).map(({ path }) => path);
  if (conflicts.length > 0)
    throw new Refusal(
      `There are unresolved conflicts in ${conflicts.join(', ')}. Resolve them and \`git add\` each.`,
    );
  const isNamed = ({ path }: ChangedFile) =>
    paths.length === 0 || paths.some((named) => isInside(named, join(root, path)));
  const files = changed.filter((file) => isNamed(file) && (file.staged || !stagedOnly));
  if (files.length > 0 || amend || isFile(join(gitDir, 'MERGE_HEAD'))) return files;
  const wayOut =
    changed.length === 0
      ? 'no file has changed'
      : stagedOnly
        ? 'nothing is staged. Stage files, or leave out --staged-only'
        : 'those paths have not changed';
  throw new Refusal(`There is nothing to commit: ${wayOut}.`);
}

/** What the message is written from. Throws wherever a commit would be wrong. */
export function commitFacts(checkout: Checkout, request: CommitRequest): CommitFacts {
  const { root, branch } = checkout;
  const files = filesToCommit(checkout, request);
  if (request.amend) assertAmendable(checkout);
  const named = ticketsIn(request.about ?? '');
  const tickets = named.length > 0 ? named : ticketsIn(branch);
  const { work } = request;
  return {
    branch,
    files,
    suggestedType: suggestedType(files, branch),
    habits: habitsOf(root),
    trailers: [
      ...tickets.map(({ ref }) => `Refs: ${ref}`),
      ...(work
        ? trailersFor(
            work,
            files.map(({ path }) => relativePath(work.root, join(root, path))),
          )
        : []),
    ],
    risky: riskyFiles(root, files, Boolean(request.stagedOnly)),
    warnings: named
      .filter((ticket) => ticket.kind !== 'pr' && !branchCarries(branch, ticket))
      .map(({ ref }) => `The branch ${branch} does not carry ${ref}.`),
    previousMessage: request.amend ? gitLog(root, '%B', '-1') : undefined,
  };
}

export const describeRisky = (risky: RiskyFile[]): string[] => [
  ...risky.slice(0, 10).map(({ path, looksLike }) => `${path} looks like ${looksLike}.`),
  ...(risky.length > 10 ? [`So do ${risky.length - 10} more.`] : []),
];

interface Wording {
  message: string;
  type?: string;
  allowRisky?: boolean;
  env: Env;
}

/** Stages and commits. Git's own hooks always run. */
export function createCommit(
  checkout: Checkout,
  request: CommitRequest,
  wording: Wording,
): { commit: string; warnings: string[] } {
  const { files, risky, habits, trailers, warnings } = commitFacts(checkout, request);
  if (risky.length > 0 && !wording.allowRisky) {
    const wayOut =
      'Nothing was staged. Ignore those files or name the paths to commit; if the user wants them in, pass --allow-risky.';
    throw new Refusal([...describeRisky(risky), wayOut].join('\n'));
  }
  const messageFile = join(checkout.gitDir, 'workflow', 'commit-message.txt');
  writeAtomic(
    messageFile,
    finishMessage(wording.message, {
      type: wording.type,
      conventional: habits.conventional,
      trailers,
    }),
  );

  function git(args: string[], paths: string[] | undefined): void {
    const selection = paths ? ['--pathspec-from-file=-', '--pathspec-file-nul'] : [];
    const input = paths?.map((path) => `:(literal)${path}`).join('\0');
    const { ok, stdout, stderr } = runProgram('git', [...args, ...selection], {
      cwd: checkout.root,
      env: wording.env,
      input,
    });
    if (!ok)
      throw new Refusal(
        `git ${args[0]} failed, so nothing was committed:\n${`${stdout}\n${stderr}`.trim()}\nFix the cause and try again. The message is kept in ${messageFile}.`,
      );
  }
  const toStage = request.stagedOnly
    ? []
    : files.filter(({ unstaged, untracked }) => unstaged || untracked);
  if (toStage.length > 0)
    git(
      ['add', '--all'],
      toStage.map(({ path }) => path),
    );
  const only =
    request.paths.length > 0
      ? files.flatMap(({ path, from }) => (from ? [path, from] : path))
      : undefined;
  // With the default clean-up, a line that starts with "#12" could be dropped as a comment.
  git(
    [
      'commit',
      '--cleanup=whitespace',
      `--file=${messageFile}`,
      ...(request.amend ? ['--amend'] : []),
      ...(only ? ['--only'] : []),
    ],
    only,
  );
  return { commit: commitLines(checkout.root, '-1')[0] ?? '', warnings };
}
