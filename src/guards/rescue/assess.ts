import { basename } from 'node:path';
import { findRepository, type Repository } from '../../git/repository.ts';
import { gitText, type Place } from '../../git/run.ts';
import type { Env } from '../../io/env.ts';
import { isFolder, realPath } from '../../io/files.ts';
import { type Discard, keepsChanges, type Threat } from '../git/threats.ts';
import { isKnown } from '../shell/state.ts';
import { dirtySubmodules } from './changes.ts';
import { commitsLeft, stashesDropped } from './commits-at-risk.ts';
import {
  addCleaned,
  addEveryChange,
  addIgnored,
  addOverwritten,
  type Shuffles,
} from './files-at-risk.ts';
import { noRisk, type Risk } from './risk.ts';

/** The linked worktrees that `git worktree remove` may mean: by path, or else by the last name. */
function worktreesMeant(place: Place, path: string): Repository[] {
  const listing = gitText(place, ['worktree', 'list', '--porcelain']);
  const [, ...linked] = [...listing.matchAll(/^worktree (.*)$/gm)].map(([, root = '']) => root);
  const roots = linked.filter(isFolder).map(realPath);
  const exact = roots.filter((root) => !isKnown(path) || root === realPath(path));
  const meant = exact.length ? exact : roots.filter((root) => basename(root) === basename(path));
  return meant.flatMap((root) => findRepository(root) ?? []);
}

function riskOfRemoving(repository: Repository, forced: boolean, env: Env): Risk {
  const risk = noRisk(repository);
  const place = { cwd: repository.root, env };
  if (forced) addEveryChange(risk, place);
  addIgnored(risk, place);
  risk.commits = commitsLeft(place, [{ kind: 'leave commits', ref: 'HEAD' }]);
  return risk;
}

/** `stash pop` and `reset --soft` move work into the files, and lose it only if those go next. */
function withoutHarmless(discards: Discard[]): Discard[] {
  const lastLoss = discards.findLastIndex(({ kind }) => kind === 'overwrite' || kind === 'clean');
  return discards.filter((discard, index) => index < lastLoss || !keepsChanges(discard));
}

/** The first is the repository's own; any others are those of worktrees to be removed. */
function risksIn(repository: Repository, threats: Threat[], env: Env): Risk[] {
  const risk = noRisk(repository);
  const removed: Risk[] = [];
  const shuffles: Shuffles = new Set();

  for (const { discard, cwd } of threats) {
    const place = { cwd, env };
    switch (discard.kind) {
      case 'shuffle':
        shuffles.add(discard.into);
        break;
      case 'overwrite':
        addOverwritten(risk, place, discard, shuffles);
        break;
      case 'clean':
        addCleaned(risk, place, discard, shuffles);
        break;
      case 'replace paths':
        addEveryChange(risk, place, discard.paths);
        break;
      case 'drop stash':
        if (shuffles.has('stash') && !discard.keepsChanges) addEveryChange(risk, place);
        break;
      case 'reset submodules':
        for (const path of dirtySubmodules(place)) risk.unsavable.set(path, 'in a submodule');
        break;
      case 'remove worktree':
        for (const other of worktreesMeant(place, discard.path))
          removed.push(riskOfRemoving(other, discard.forced, env));
    }
  }

  const top = { cwd: repository.root, env };
  const discards = withoutHarmless(threats.map(({ discard }) => discard));
  const moves = discards.filter((discard) => discard.kind === 'leave commits');
  if (moves.length > 0) risk.commits = commitsLeft(top, moves);

  const drops = discards.filter((discard) => discard.kind === 'drop stash');
  const entries = drops.map(({ entry }) => entry);
  if (entries.length > 0) risk.stashes = stashesDropped(top, entries);
  return [risk, ...removed];
}

/** Folds a run of like commands into one, as from a loop, since each look costs several processes. */
function append(threats: Threat[], threat: Threat): void {
  const last = threats.at(-1);
  const [earlier, later] = [last?.cwd === threat.cwd ? last.discard : undefined, threat.discard];
  const withoutPaths = (discard: Discard) => JSON.stringify({ ...discard, paths: undefined });
  const isAlike = earlier && withoutPaths(earlier) === withoutPaths(later);
  if (!isAlike || !('paths' in earlier && 'paths' in later)) {
    threats.push(threat);
    return;
  }
  const takesAll = earlier.paths.length === 0 || later.paths.length === 0;
  const paths = takesAll ? [] : [...earlier.paths, ...later.paths];
  threats.splice(-1, 1, { ...threat, discard: { ...later, paths } });
}

/** Looks at what the threats would really destroy. A folder that is not there yet holds nothing. */
export function assess(threats: Threat[], env: Env): Risk[] {
  const byRoot = new Map<string, { repository: Repository; own: Threat[] }>();
  for (const threat of threats) {
    const repository = isFolder(threat.cwd) && findRepository(realPath(threat.cwd));
    if (!repository) continue;
    const group = byRoot.get(repository.root) ?? { repository, own: [] };
    append(group.own, threat);
    byRoot.set(repository.root, group);
  }
  return [...byRoot.values()].flatMap(({ repository, own }) => risksIn(repository, own, env));
}
