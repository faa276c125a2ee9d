import { join } from 'node:path';
import type { Env } from '../../io/env.ts';
import { messageOf, Refusal } from '../../io/errors.ts';
import { writeAtomic } from '../../io/files.ts';
import { assertAllowed } from '../../io/limit.ts';
import { runProgram } from '../../io/program.ts';
import type { ChangedFile } from '../files.ts';
import { commitLines, gitLog, headCommit } from '../history.ts';
import type { Place } from '../run.ts';
import { assertAmendable } from './amend.ts';
import type { Checkout } from './branch.ts';
import { messageFileOf } from './failure.ts';
import { finishMessage, type Habits, habitsOf, suggestedType } from './message.ts';
import { type RiskyFile, riskyFiles } from './risky-files.ts';
import { type Choice, select } from './selection.ts';
import { narrowTo, placeOf, type Selection, stage, unstage, withSpareIndex } from './staging.ts';
import { branchCarries, ticketsIn } from './tickets.ts';

export interface CommitRequest extends Choice {
  /** Text that may name tickets. */
  about?: string;
  /** Further trailers, given the absolute paths of what is committed. */
  trailersFor?(files: string[]): string[];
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

function prepare(checkout: Checkout, request: CommitRequest): [CommitFacts, Selection] {
  const { root, branch } = checkout;
  const { about = '', amend, trailersFor } = request;
  const selection = select(checkout, request);
  const { files } = selection;
  if (amend) assertAmendable(checkout);

  const named = ticketsIn(about);
  const tickets = named.length > 0 ? named : ticketsIn(branch);
  const references = tickets.map(({ ref }) => `Refs: ${ref}`);
  const mismatches = named
    .filter((ticket) => ticket.kind !== 'pr' && !branchCarries(branch, ticket))
    .map(({ ref }) => `The branch ${branch} does not carry ${ref}.`);

  const facts = {
    branch,
    files,
    suggestedType: suggestedType(files, branch),
    habits: habitsOf(root),
    trailers: [...references, ...(trailersFor?.(files.map(({ path }) => join(root, path))) ?? [])],
    risky: riskyFiles(checkout, selection),
    warnings: [...selection.warnings, ...mismatches],
    previousMessage: amend ? gitLog(root, '%B', '-1') : undefined,
  };
  return [facts, selection];
}

/** What the message is written from. Throws wherever a commit would be wrong. */
export const commitFacts = (checkout: Checkout, request: CommitRequest): CommitFacts =>
  prepare(checkout, request)[0];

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

/** Commits from an index, as was scanned. `git commit --only` would read the disk again. */
function commitSelection(checkout: Checkout, selection: Selection, args: string[]): void {
  function commit(place: Place): void {
    const { ok, stdout, stderr } = runProgram('git', ['commit', ...args], place);
    if (!ok) throw new Refusal(`git commit failed:\n${`${stdout}\n${stderr}`.trim()}`);
  }

  const { files, toStage, heldBack } = selection;
  stage(placeOf(checkout), toStage);
  if (heldBack.length === 0) {
    commit(placeOf(checkout));
    return;
  }
  withSpareIndex(checkout, (spare) => {
    narrowTo(spare, selection);
    commit(spare);
  });
  // A hook may have reformatted them, and staged that in the spare index alone.
  unstage(placeOf(checkout), files);
}

/** Stages and commits. Git's own hooks always run. */
export function createCommit(
  checkout: Checkout,
  request: CommitRequest,
  { message, type, allowRisky, env }: Wording,
): { commit: string; warnings: string[] } {
  assertAllowed({ kind: 'commit', cwd: checkout.root });
  const [{ risky, habits, trailers, warnings }, selection] = prepare(checkout, request);
  if (risky.length > 0 && !allowRisky) {
    const wayOut =
      'Nothing was staged. Ignore those files or name the paths to commit; if the user wants them in, pass --allow-risky.';
    throw new Refusal([...describeRisky(risky), wayOut].join('\n'));
  }
  const messageFile = messageFileOf(checkout);
  const { conventional } = habits;
  writeAtomic(messageFile, finishMessage(message, { type, conventional, trailers }));

  // With the default clean-up, a line that starts with "#12" could be dropped as a comment.
  const args = ['--cleanup=whitespace', `--file=${messageFile}`];
  if (request.amend) args.push('--amend');
  const before = headCommit(checkout.root);
  try {
    commitSelection({ ...checkout, env }, selection, args);
  } catch (error) {
    const isCommitted = headCommit(checkout.root) !== before;
    if (!isCommitted)
      throw new Refusal(
        `${messageOf(error)}\nNothing was committed. Fix the cause and try again. The message is kept in ${messageFile}.`,
      );
    warnings.push(messageOf(error));
  }
  return { commit: commitLines(checkout.root, '-1')[0] ?? '', warnings };
}
