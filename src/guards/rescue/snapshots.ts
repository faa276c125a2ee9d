import { gitText, type Place } from '../../git/run.ts';
import { Refusal } from '../../io/errors.ts';
import { parseOrUndefined } from '../../io/json.ts';
import { manifestShape } from './manifest.ts';
import { RESCUE_REFS, type Snapshot } from './save.ts';

/** Latest first. One that another version of the plugin wrote is passed over. */
export function listSnapshots(place: Place): Snapshot[] {
  const format = '--format=%(refname:lstrip=-1) %(contents:body)';
  const lines = gitText(place, ['for-each-ref', format, RESCUE_REFS]).split('\n');
  const snapshots = lines.flatMap((line) => {
    const id = line.slice(0, line.indexOf(' '));
    const manifest = parseOrUndefined(line.slice(id.length));
    return manifestShape.allows(manifest) ? [{ ...manifest, id }] : [];
  });
  return snapshots.sort((a, b) => b.savedAt.localeCompare(a.savedAt));
}

/** The snapshot whose restore overwrote what this one holds. */
export const restoredOver = ({ before }: Snapshot): string | undefined =>
  /^`workflow rescue restore (\w+)`$/.exec(before)?.[1];

/**
 * By its id or the start of it. Without one, this worktree's latest, or else the latest of all.
 * Where a restore saved that one, the restore may have been cut off, so it is the one that is repeated.
 */
export function chooseSnapshot(place: Place, id: string | undefined): Snapshot {
  const all = listSnapshots(place);
  const [latest] = all;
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
