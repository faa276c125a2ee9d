import { gitText, type Place } from '../../git/run.ts';
import { Refusal } from '../../io/errors.ts';
import { parseManifest } from './manifest.ts';
import { RESCUE_REFS, type Snapshot } from './save.ts';

interface Unreadable {
  id: string;
  savedAt: string;
  problem: string;
}

/** Latest first. Those that are damaged, or from a later release, are kept apart. */
export function listSnapshots(place: Place): { snapshots: Snapshot[]; unreadable: Unreadable[] } {
  const format = '--format=%(refname:lstrip=-1) %(committerdate:unix) %(contents:body)';
  const listing = gitText(place, ['for-each-ref', format, RESCUE_REFS]);
  const snapshots: Snapshot[] = [];
  const unreadable: Unreadable[] = [];
  for (const [, id = '', seconds, body = ''] of listing.matchAll(/^(\S+) (\d+) ?([^\n]*)/gm)) {
    const { value, problem = '' } = parseManifest(body, RESCUE_REFS + id);
    if (value) snapshots.push({ ...value, id });
    else unreadable.push({ id, problem, savedAt: new Date(Number(seconds) * 1000).toISOString() });
  }
  return { snapshots: snapshots.sort((a, b) => b.savedAt.localeCompare(a.savedAt)), unreadable };
}

/** The snapshot whose restore overwrote what this one holds. */
export const restoredOver = ({ before }: Snapshot): string | undefined =>
  /^`workflow rescue restore (\w+)`$/.exec(before)?.[1];

/**
 * By its id or the start of it. Without one, this worktree's latest, or else the latest of all.
 * Where a restore saved that one, the restore may have been cut off, so it is the one that is repeated.
 */
export function chooseSnapshot(place: Place, id: string | undefined): Snapshot {
  const { snapshots: all, unreadable } = listSnapshots(place);
  const [latest] = all;
  // An older snapshot must not be restored in the place of the one that was meant.
  const meant = unreadable.find((other) =>
    id ? other.id.startsWith(id) : other.savedAt > (latest?.savedAt ?? ''),
  );
  if (meant) throw new Refusal(`${meant.problem}\n\`workflow rescue list\` shows the others.`);
  if (!latest) throw new Refusal('Nothing has been rescued in this repository.');
  if (!id) {
    const listing = `${gitText(place, ['worktree', 'list', '--porcelain'])}\n`;
    const isAnothers = ({ worktree: { root } }: Snapshot) =>
      root !== place.cwd && listing.includes(`worktree ${root}\n`);
    const own = all.find((snapshot) => !isAnothers(snapshot)) ?? latest;
    return all.find((snapshot) => snapshot.id === restoredOver(own)) ?? own;
  }

  const [only, another] = all.filter((snapshot) => snapshot.id.startsWith(id));
  if (only && !another) return only;
  const cause = only ? `Several snapshots start with ${id}` : `There is no snapshot ${id}`;
  throw new Refusal(`${cause}. See \`workflow rescue list\`.`);
}
