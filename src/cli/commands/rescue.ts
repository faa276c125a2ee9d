import { loadConfig } from '../../config/load.ts';
import { findRepository } from '../../git/repository.ts';
import { restoreSnapshot } from '../../guards/rescue/restore.ts';
import { describeContents, dropExpired, type Snapshot } from '../../guards/rescue/save.ts';
import { chooseSnapshot, listSnapshots, restoredOver } from '../../guards/rescue/snapshots.ts';
import { Refusal } from '../../io/errors.ts';
import { realPath } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { count } from '../../io/text.ts';
import { command } from '../command.ts';

const MAX_NAMED = 5;
const NEVER_SAVED =
  'Never saved: ignored files, and files that a conversation itself wrote and then removed.';

function prepare({ cwd, env }: Host) {
  const repository = findRepository(realPath(cwd));
  if (!repository)
    throw new Refusal('This is not a git repository. Change to the one that lost the work.');
  return { repository, place: { cwd: repository.root, env } };
}

function someOf(names: string[]): string {
  const rest = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  return names.slice(0, MAX_NAMED).join(', ') + rest;
}

function describe(snapshot: Snapshot): string {
  const { id, savedAt, before, files, commits, stashes } = snapshot;
  const time = `${savedAt.slice(0, 16).replace('T', ' ')} UTC`;
  const refs = commits.map(({ ref }) => ref.replace(/^refs\/\w+\//, ''));
  const names = [...files, ...refs, ...stashes.map(({ message }) => message)];
  return `${id}  ${time}  ${describeContents(snapshot)} before ${before}\n  ${someOf(names)}`;
}

export const commands = [
  command({
    name: 'rescue list',
    summary: 'List the work that was saved before a command or a Write destroyed it, latest first',
    async run({ host }) {
      const { place } = prepare(host);
      const { config } = await loadConfig(host);
      dropExpired(place, config.workflow.hooks.rescue.keepDays);
      const { snapshots, unreadable } = listSnapshots(place);
      const problems = unreadable.map(({ problem }) => problem);
      const lines = [...snapshots.map(describe), ...problems];
      return {
        json: { snapshots, problems },
        text: `${lines.join('\n') || 'Nothing has been rescued in this repository.'}\n${NEVER_SAVED}`,
      };
    },
  }),
  command({
    name: 'rescue restore',
    args: '[id]',
    summary: 'Put rescued work back (default: the latest), first saving what that overwrites',
    run({ args: [id], host }) {
      const { repository, place } = prepare(host);
      const snapshot = chooseSnapshot(place, id);
      const restored = restoreSnapshot(snapshot, repository, host.env);

      const { root, files, notes, undo } = restored;
      const earlier = listSnapshots(place).snapshots.filter(
        (other) => restoredOver(other) === snapshot.id && other.id !== undo,
      );
      const where = root === repository.root ? '' : ` in ${root}`;
      const text = [
        files.length > 0 && `Restored ${count(files.length, 'file')}${where}: ${someOf(files)}.`,
        ...notes,
        undo && `What that overwrote is saved. To get it back: workflow rescue restore ${undo}`,
        earlier.length > 0 &&
          `What an earlier restore of it overwrote is saved as ${someOf(earlier.map(({ id }) => id))}.`,
      ];
      return {
        json: { id: snapshot.id, ...restored },
        text: text.filter(Boolean).join('\n') || `All of ${snapshot.id} is already in place.`,
      };
    },
  }),
];
