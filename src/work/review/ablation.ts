import { git } from '../../git/snapshots/store.ts';
import {
  blobOf,
  type Difference,
  textOf,
  type Version,
  versionFor,
} from '../../git/snapshots/trees.ts';
import type { ProjectCopy } from '../../proof/copy.ts';
import { hunksOf, linesOfHunk, withoutHunk } from './hunks.ts';

/** Each as `path:lines`. */
export interface Ablation {
  /** No check fails when one of these is taken out. */
  unchecked: string[];
  /** How many were found to be needed by a check. */
  checked: number;
  notReached: string[];
  /** Checks that fail in a copy even with the whole change, and so can tell nothing. */
  unusable: string[];
}

interface Candidate {
  place: string;
  path: string;
  /** The file with this hunk taken out. */
  version(): Version;
}

/** Taking a hunk out can make a loop endless. A run this much longer than the whole change's counts as failed. */
const HANGS = { factor: 5, minSeconds: 5 };

/** Without context, and whatever the user's git configuration says. */
const BARE_DIFF =
  'diff --no-ext-diff --no-textconv --no-color --text --inter-hunk-context=0 -U0'.split(' ');

function candidatesIn({ store }: ProjectCopy, { path, before, after }: Difference): Candidate[] {
  const [old = '', now = ''] = [before, after].map((version) => textOf(store, version));
  if (!after || /[\0\uFFFD]/.test(old + now)) return [{ place: path, path, version: () => before }];
  const blobs = [before ?? versionFor(store, '', null), after].map(blobOf);
  const diff = git(store, [...BARE_DIFF, ...blobs]);
  return hunksOf(diff, old, now).map((hunk) => ({
    place: `${path}:${linesOfHunk(hunk)}`,
    path,
    version: () => versionFor(store, withoutHunk(now, hunk), after),
  }));
}

/** Takes the hunks of these files out one at a time, in the copy, until the time is up. */
export async function ablate(
  copy: ProjectCopy,
  files: Difference[],
  checks: string[],
  secondsLeft: () => number,
): Promise<Ablation> {
  const candidates = files.flatMap((file) => candidatesIn(copy, file));
  const found: Ablation = { unchecked: [], checked: 0, notReached: [], unusable: [] };

  const usable: { check: string; limit: number }[] = [];
  for (const check of candidates.length > 0 ? checks : []) {
    const began = Date.now();
    const control =
      secondsLeft() > 0
        ? (await copy.run(check, new Map(), { timeoutSeconds: secondsLeft() })).result
        : undefined;
    const limit = Math.max(HANGS.minSeconds, (HANGS.factor * (Date.now() - began)) / 1000);
    if (control?.passed) usable.push({ check, limit });
    else if (control && !control.timedOut) found.unusable.push(check);
  }

  /** Undefined when the time ran out first. */
  async function isNeeded({ path, version }: Candidate): Promise<boolean | undefined> {
    for (const [index, { check, limit }] of usable.entries()) {
      const allowed = Math.min(limit, secondsLeft());
      if (allowed <= 0) return undefined;
      const versions = new Map([[path, version()]]);
      const { result: run } = await copy.run(check, versions, { timeoutSeconds: allowed });
      if (run.passed) continue;
      const isCutOff = run.timedOut ? allowed < limit : run.exitCode === null;
      if (isCutOff) return undefined;
      // The next hunk is likely to be needed by the same check.
      usable.unshift(...usable.splice(index, 1));
      return true;
    }
    return usable.length > 0 ? false : undefined;
  }

  for (const candidate of candidates) {
    const needed = await isNeeded(candidate);
    if (needed) found.checked++;
    else found[needed === undefined ? 'notReached' : 'unchecked'].push(candidate.place);
  }
  return found;
}
