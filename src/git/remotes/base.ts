import { TRUNKS } from '../../config/trunks.ts';
import { Refusal } from '../../io/errors.ts';
import type { Checkout } from '../commits/branch.ts';
import { placeOf } from '../commits/staging.ts';
import { askGit } from '../repository.ts';
import { defaultBranchOn, isGitHub } from './github.ts';
import { askRemote, fetchBranch, type Route, setting, trackingRef } from './remotes.ts';

export interface Base {
  name: string;
  /** What stands for it here. */
  ref: string;
}

/** The remote is asked, since git's own record of its default branch outlives a renaming. */
function currentDefault(checkout: Checkout, { baseRemote, into }: Route): string | undefined {
  const place = placeOf(checkout);
  const fromGitHub = into && isGitHub(place, into) && defaultBranchOn(place, into);
  if (fromGitHub) return fromGitHub;
  const listing = askRemote(checkout, ['ls-remote', '--symref', '--', baseRemote, 'HEAD']);
  return /^ref: refs\/heads\/(\S+)/.exec(listing ?? '')?.[1];
}

export function baseOf(checkout: Checkout, route: Route, wanted: string | undefined): Base {
  const { root, branch } = checkout;
  const { baseRemote, remote } = route;
  const exists = (ref: string) => Boolean(askGit(root, 'rev-parse', '-q', '--verify', ref));
  const refOf = (name: string) =>
    [trackingRef(baseRemote, name), trackingRef(remote, name), `refs/heads/${name}`].find(exists);
  const prefix = trackingRef(baseRemote, '');
  const recordedDefault = () =>
    askGit(root, 'symbolic-ref', '-q', `${prefix}HEAD`)?.slice(prefix.length);

  const lastKnownDefault = () => [recordedDefault(), ...TRUNKS].find((one) => one && refOf(one));

  const chosen = wanted ?? setting(root, `branch.${branch}.gh-merge-base`);
  const name = chosen ?? currentDefault(checkout, route) ?? lastKnownDefault();
  if (!name) throw new Refusal('There is no base branch. Fetch it, or name one with --base.');

  if (!exists(trackingRef(baseRemote, name))) fetchBranch(checkout, baseRemote, name);
  // A renamed default branch that cannot be fetched is still here under its old name.
  const ref = refOf(name) ?? (chosen ? undefined : refOf(lastKnownDefault() ?? name));
  if (!ref)
    throw new Refusal(`There is no base branch ${name}. Fetch it, or name one with --base.`);
  return { name, ref };
}
