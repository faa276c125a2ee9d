import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findRepository, type Repository } from '../../git/repository.ts';
import { gitEntries, gitText, nulList, type Place, readBlobs, tryGit } from '../../git/run.ts';
import type { Env } from '../../io/env.ts';
import { Refusal } from '../../io/errors.ts';
import { isInside, statOf } from '../../io/files.ts';
import { changesIn, type Staged } from './changes.ts';
import {
  type Content,
  contentAt,
  EXECUTABLE_MODE,
  entryAt,
  inTheWayOf,
  LINK_MODE,
} from './disk-files.ts';
import { restoreCommits, restoreStashes } from './restore-commits.ts';
import { addFile, noRisk, type Risk } from './risk.ts';
import { RESCUE_REFS, type Snapshot, saveSnapshot } from './save.ts';

export interface Restoration {
  root: string;
  files: string[];
  /** What became of branches and stashes. */
  notes: string[];
  /** The snapshot of what was overwritten, if anything was. */
  undo?: string;
}

/** What a snapshot puts on the disk and in the index. */
interface Wanted {
  files: Map<string, Content>;
  staged: Map<string, Staged>;
  deleted: string[];
}

function entriesUnder(place: Place, id: string, folder: string): Map<string, Staged> {
  const listing = gitEntries(place, ['ls-tree', '-rz', RESCUE_REFS + id, '--', `${folder}/`]);
  return new Map(
    listing.map((line) => {
      const [, mode = '', blob = '', path = ''] = /^(\d+) blob (\w+)\t\w+\/(.*)$/s.exec(line) ?? [];
      return [path, { mode, id: blob }];
    }),
  );
}

function wantedBy(place: Place, { id, deleted, removedFromIndex }: Snapshot): Wanted {
  const entries = [...entriesUnder(place, id, 'files')];
  const blobs = readBlobs(
    place,
    entries.map(([, entry]) => entry.id),
  );
  const files = new Map<string, Content>();
  for (const [index, [path, { mode }]] of entries.entries())
    files.set(path, { mode, bytes: blobs[index] as Buffer });

  const staged = entriesUnder(place, id, 'staged');
  const noObject = gitText(place, ['rev-parse', RESCUE_REFS + id]).replace(/./g, '0');
  for (const path of removedFromIndex) staged.set(path, { mode: '0', id: noObject });

  // A mirror clone brings snapshots that someone else wrote.
  const stray = [...files.keys(), ...deleted].find(
    (path) => !isInside(place.cwd, join(place.cwd, path)) || /(^|\/)(\.git|\.?)(\/|$)/i.test(path),
  );
  if (stray !== undefined) throw new Refusal(`${id} names "${stray}", which is no project file.`);
  return { files, staged, deleted: deleted.filter((path) => !files.has(path)) };
}

/** The worktree that the snapshot came from, made again if it was removed; failing that, this one. */
function homeOf({ worktree }: Snapshot, here: Repository, env: Env): Repository {
  const { root, isLinked, branch, head } = worktree;
  if (isLinked && head && !statOf(root)) {
    const place = { cwd: here.root, env };
    const add = (...args: string[]) => tryGit(place, ['worktree', 'add', '-q', ...args]);
    const isOnBranch = branch && add('--', root, branch) !== undefined;
    if (!isOnBranch) add('--detach', '--', root, head);
  }
  const there = findRepository(root);
  return there?.root === root && there.commonDir === here.commonDir ? there : here;
}

/** The files to be removed or replaced. */
function doomedFiles(root: string, { files, deleted }: Wanted): string[] {
  const isAsWanted = (path: string) => {
    const wanted = files.get(path);
    const found = wanted && contentAt(root, path);
    return found && found.mode === wanted.mode && found.bytes.equals(wanted.bytes);
  };
  const replaced = [...files.keys()].flatMap((path) => inTheWayOf(root, path));
  const removed = deleted.filter((path) => inTheWayOf(root, path).includes(path));
  return [...new Set([...replaced, ...removed])].filter((path) => !isAsWanted(path));
}

/** Of what a restore overwrites, the part that git does not have. */
function riskOfRestoring(repository: Repository, place: Place, wanted: Wanted): Risk {
  const risk = noRisk(repository);
  const changes = changesIn(place, repository.root);
  const changed = new Set(changes.map(({ path }) => path));
  const tracked = new Set(gitEntries(place, ['ls-files', '-z']));

  for (const path of doomedFiles(repository.root, wanted)) {
    if (changed.has(path) || !tracked.has(path)) addFile(risk, path);
  }
  for (const { path, staged } of changes) {
    const replacement = wanted.staged.get(path);
    if (staged && replacement && replacement.id !== staged.id) risk.staged.set(path, staged);
  }
  return risk;
}

function writeFiles(root: string, wanted: Wanted): void {
  for (const path of doomedFiles(root, wanted)) rmSync(join(root, path));
  for (const [path, { mode, bytes }] of wanted.files) {
    const file = join(root, path);
    // A folder that is still there holds only empty folders by now.
    if (entryAt(root, path)?.isDirectory()) rmSync(file, { recursive: true });
    if (inTheWayOf(root, path).length > 0) continue;

    mkdirSync(dirname(file), { recursive: true });
    if (mode === LINK_MODE) symlinkSync(bytes, file);
    else writeFileSync(file, bytes, { mode: mode === EXECUTABLE_MODE ? 0o777 : 0o666 });
  }
}

/** Puts a snapshot's work back, having saved whatever that overwrites. The snapshot stays. */
export function restoreSnapshot(snapshot: Snapshot, here: Repository, env: Env): Restoration {
  const repository = homeOf(snapshot, here, env);
  const { root } = repository;
  const place = { cwd: root, env };
  const wanted = wantedBy(place, snapshot);

  const risk = riskOfRestoring(repository, place, wanted);
  for (const [path, cause] of risk.unsavable)
    throw new Refusal(`Nothing was restored: ${path} is in the way (${cause}). Move it first.`);
  const undo = saveSnapshot(risk, `\`workflow rescue restore ${snapshot.id}\``, env);

  const notes = [...restoreCommits(place, snapshot), ...restoreStashes(place, snapshot)];
  writeFiles(root, wanted);
  const entries = [...wanted.staged].map(([path, { mode, id }]) => `${mode} ${id}\t${path}`);
  if (entries.length > 0) gitText(place, ['update-index', '-z', '--index-info'], nulList(entries));
  return { root, files: snapshot.files, notes, undo: undo?.id };
}
