import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Zippable, zipSync } from 'fflate';
import { Refusal } from '../../io/errors.ts';
import { isInside, realPath, statOf, writeAtomic } from '../../io/files.ts';
import { filesUnder } from './skill-files.ts';

const MAX_MEGABYTES = 30;
const UNIX = 3;
/** A fixed date makes the same skill give the same bytes. */
const mtime = new Date(2000, 0, 1);

export interface Packed {
  files: string[];
  /** Links that lead out of the skill, whose targets may be private. */
  leftOut: string[];
  bytes: number;
}

/** Writes a zip that holds the skill's folder, without its evals. */
export function packSkill(folder: string, archive: string): Packed {
  const name = basename(folder);
  const candidates = filesUnder(folder).filter(
    (path) =>
      !path.startsWith('evals/') && path !== `${name}.zip` && join(folder, path) !== archive,
  );
  const isOwn = (path: string) =>
    path === 'SKILL.md' ||
    (isInside(realPath(folder), realPath(join(folder, path))) &&
      statOf(join(folder, path))?.isFile());
  const files = candidates.filter(isOwn);
  const size = files.reduce((total, path) => total + (statOf(join(folder, path))?.size ?? 0), 0);
  if (size > MAX_MEGABYTES * 2 ** 20)
    throw new Refusal(`${folder} holds more than the limit of ${MAX_MEGABYTES} MB.`);

  const entries: Zippable = {};
  for (const path of files) {
    const mode = (statOf(join(folder, path))?.mode ?? 0) & 0o100 ? 0o100755 : 0o100644;
    entries[`${name}/${path}`] = [
      readFileSync(join(folder, path)),
      { os: UNIX, attrs: mode * 2 ** 16, mtime },
    ];
  }
  const zip = zipSync(entries);
  writeAtomic(archive, zip);
  return { files, leftOut: candidates.filter((path) => !isOwn(path)), bytes: zip.length };
}
