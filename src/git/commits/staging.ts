import { copyFileSync, mkdirSync, mkdtempSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { statOf } from '../../io/files.ts';
import type { ChangedFile } from '../files.ts';
import { gitText, nulList, type Place } from '../run.ts';
import type { Checkout } from './branch.ts';

/** What goes into a commit, as steps on the index. */
export interface Selection {
  files: ChangedFile[];
  /** Taken from the disk. The other files are taken as they are staged. */
  toStage: ChangedFile[];
  /** Staged, but not for this commit. */
  heldBack: ChangedFile[];
}

export const placeOf = ({ root, env }: Checkout): Place => ({ cwd: root, env });

const pathsOf = (files: ChangedFile[]): string[] =>
  files.map(({ path }) => path.replace(/\/$/, ''));

export function stage(place: Place, files: ChangedFile[]): void {
  const update = (flags: string[], some: ChangedFile[]) =>
    some.length &&
    gitText(place, ['update-index', ...flags, '-z', '--stdin'], nulList(pathsOf(some)));
  const gone = files.filter(({ deleted }) => deleted);
  const present = files.filter(({ deleted }) => !deleted);
  update(['--force-remove'], gone);
  update(['--add', '--replace'], present);
}

/** Makes the index hold these files as HEAD does. */
export function unstage(place: Place, files: ChangedFile[]): void {
  if (files.length === 0) return;
  const paths = [...pathsOf(files), ...files.flatMap(({ from }) => from ?? [])];
  const reset = ['reset', '-q', '--pathspec-from-file=-', '--pathspec-file-nul'];
  gitText(place, reset, nulList(paths.map((path) => `:(literal)${path}`)));
}

/** Makes a spare index hold the selection and nothing else. */
export function narrowTo(spare: Place, { heldBack, toStage }: Selection): void {
  unstage(spare, heldBack);
  stage(spare, toStage);
}

/** Runs `use` against a copy of the index, with a folder that is removed afterwards. */
export function withSpareIndex<T>(checkout: Checkout, use: (place: Place, folder: string) => T): T {
  const { root, gitDir, env } = checkout;
  mkdirSync(join(gitDir, 'workflow'), { recursive: true });
  const folder = mkdtempSync(join(gitDir, 'workflow', 'index-'));
  try {
    const [original, copy] = [join(gitDir, 'index'), join(folder, 'index')];
    const stats = statOf(original);
    if (stats) {
      copyFileSync(original, copy);
      // By the index's own time, git tells which files may have changed unseen.
      utimesSync(copy, stats.atime, Math.floor(stats.mtimeMs / 1000));
    }
    return use({ cwd: root, env: { ...env, GIT_INDEX_FILE: copy } }, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Shows `look` the index that the commit would be made from. Not even an object is left behind. */
export function rehearse<T>(
  checkout: Checkout,
  selection: Selection,
  look: (place: Place) => T,
): T {
  return withSpareIndex(checkout, ({ cwd, env }, folder) => {
    const objects = join(folder, 'objects');
    mkdirSync(objects);
    const quarantine = {
      GIT_OBJECT_DIRECTORY: objects,
      GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(join(checkout.commonDir, 'objects')),
    };
    const place = { cwd, env: { ...env, ...quarantine } };
    narrowTo(place, selection);
    return look(place);
  });
}
