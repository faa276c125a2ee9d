import { join } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { isFile, isInside, statOf } from '../../io/files.ts';
import { type ChangedFile, changedFiles } from '../files.ts';
import { askGit } from '../repository.ts';
import type { Checkout } from './branch.ts';
import { riskOfName } from './risky-files.ts';
import type { Selection } from './staging.ts';

export interface Choice {
  /** Absolute. With none, everything that changed. */
  paths: string[];
  stagedOnly?: boolean;
  amend?: boolean;
}

/** OpenSpec's pointer to the change that one person is working on. */
export const isPersonalState = (path: string): boolean =>
  /(^|\/)openspec\/active\.json$/.test(path);

const isMerging = ({ gitDir }: Checkout): boolean => isFile(join(gitDir, 'MERGE_HEAD'));

/**
 * After `git rm --cached`, git lists a path twice: as removed and as untracked.
 * That is taken for a file written anew only if it differs and is fit to commit.
 */
function withRemovalsSettled(root: string, changed: ChangedFile[]): ChangedFile[] {
  const removed = new Set(changed.filter((file) => file.deleted).map(({ path }) => path));
  const isRewritten = (path: string) =>
    !riskOfName(path) &&
    askGit(root, 'hash-object', '--', path) !== askGit(root, 'rev-parse', `HEAD:${path}`);
  return changed.filter(
    ({ path, untracked }) => !untracked || !removed.has(path) || isRewritten(path),
  );
}

/** Git would record it as a submodule that nobody can fetch. */
function isStrayClone(root: string, { path, added }: ChangedFile): boolean {
  if (!added || !statOf(join(root, path, '.git'))) return false;
  const declared = askGit(root, 'config', '-z', '-f', '.gitmodules', '--get-regexp', '\\.path$');
  return !`${declared}\0`.includes(`\n${path.replace(/\/$/, '')}\0`);
}

function changesOf({ root }: Checkout): ChangedFile[] {
  const changed = changedFiles(root, 'all');
  if (!changed) throw new Refusal('`git status` failed. Run it to see why.');
  const conflicts = changed.filter(({ conflicted }) => conflicted).map(({ path }) => path);
  if (conflicts.length > 0)
    throw new Refusal(
      `There are unresolved conflicts in ${conflicts.join(', ')}. Resolve them and \`git add\` each.`,
    );
  return withRemovalsSettled(root, changed);
}

function whyNothing(changed: ChangedFile[], chosen: ChangedFile[], { stagedOnly }: Choice): string {
  if (changed.length === 0) return 'no file has changed';
  if (chosen.length > 0) return `${chosen.map(({ path }) => path).join(', ')} stays out of commits`;
  if (stagedOnly) return 'nothing is staged. Stage files, or leave out --staged-only';
  return 'those paths have not changed';
}

/** Which changes a commit takes, with a warning for each clone that it leaves out. */
export function select(checkout: Checkout, choice: Choice): Selection & { warnings: string[] } {
  const { root } = checkout;
  const { paths, stagedOnly = false, amend } = choice;
  const merging = isMerging(checkout);
  const changed = changesOf(checkout);

  const isCovered = ({ path }: ChangedFile) =>
    paths.length === 0 || paths.some((named) => isInside(named, join(root, path)));
  const chosen = changed.filter((file) => isCovered(file) && (file.staged || !stagedOnly));

  const isSweptState = ({ path, staged, deleted }: ChangedFile) =>
    isPersonalState(path) && !paths.includes(join(root, path)) && !(staged && deleted);
  // What a merge has staged is the other side's work, and goes in as it is.
  const optional = chosen.filter(({ staged }) => !(merging && staged));
  const clones = optional.filter((file) => isStrayClone(root, file));
  const leftOut = new Set([...clones, ...optional.filter(isSweptState)]);
  const files = chosen.filter((file) => !leftOut.has(file));

  const warnings = clones.map(
    ({ path }) =>
      `${path} is a git repository of its own, and is left out. Ignore it, or use \`git submodule add\`.`,
  );
  if (files.length === 0 && !amend && !merging) {
    const cause = `There is nothing to commit: ${whyNothing(changed, chosen, choice)}.`;
    throw new Refusal([cause, ...warnings].join('\n'));
  }

  const taken = new Set(files);
  const heldBack = changed.filter((file) => file.staged && !taken.has(file));
  if (merging && heldBack.length > 0)
    throw new Refusal('A merge is in progress, and is committed whole. Leave out the paths.');

  const needsStaging = (file: ChangedFile) =>
    !stagedOnly && (file.unstaged || file.untracked) && !isSweptState(file);
  return { files, toStage: files.filter(needsStaging), heldBack, warnings };
}
