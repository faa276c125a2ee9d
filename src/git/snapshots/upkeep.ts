import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { namesIn, statOf } from '../../io/files.ts';
import { gitBytes, tryGit as tryGitText } from '../run.ts';
import { placeOf, type Store, tryGit } from './store.ts';

/** One object, or a pack of them. */
interface StoredObject {
  ids: string[];
  file: string;
  bytes: number;
  /** Git renews a file's time whenever an object in it is written again. */
  unusedMs: number;
}

const MAX_LOOSE = 1000;

/** What these trees are made of, as far as git still has it. */
function objectsOf(store: Store, ...selection: string[]): string[] {
  const options = ['--objects', '--no-object-names', '--missing=allow-any', '--ignore-missing'];
  return tryGit(store, ['rev-list', ...options, ...selection]).stdout.match(/^\w+/gm) ?? [];
}

const ownFolder = ({ objectFolders: [own = ''] }: Store): string => own;

/** As [file, the objects in it]. */
function looseFiles(store: Store): [string, string[]][] {
  const folders = namesIn(ownFolder(store)).filter((name) => name.length === 2);
  return folders.flatMap((folder) =>
    namesIn(join(ownFolder(store), folder)).map((name): [string, string[]] => [
      join(ownFolder(store), folder, name),
      [folder + name],
    ]),
  );
}

function packFiles(store: Store): [string, string[]][] {
  const folder = join(ownFolder(store), 'pack');
  return namesIn(folder)
    .filter((name) => name.endsWith('.idx'))
    .map((name) => {
      const listing = tryGitText(placeOf(store), ['show-index'], readFileSync(join(folder, name)));
      return [join(folder, name.replace(/idx$/, 'pack')), listing?.match(/\b\w{40,64}\b/g) ?? []];
    });
}

export function storedObjects(store: Store): StoredObject[] {
  return [...looseFiles(store), ...packFiles(store)].map(([file, ids]) => {
    const { size = 0, mtimeMs = 0 } = statOf(file) ?? {};
    return { ids, file, bytes: size, unusedMs: Date.now() - mtimeMs };
  });
}

function writePack(store: Store, ids: string[]): boolean {
  const folder = join(ownFolder(store), 'pack');
  mkdirSync(folder, { recursive: true });
  const args = ['pack-objects', '-q', '--window=0', join(folder, 'pack')];
  return tryGit(store, args, { input: `${ids.join('\n')}\n` }).ok;
}

/** Each loose object takes a whole block of the disk, and a copy is written far faster from a pack. */
export function packIfMany(store: Store): void {
  // Git's temporary files lie in the same folders.
  const loose = looseFiles(store).filter(([, [id = '']]) => /^[\da-f]+$/.test(id));
  if (loose.length <= MAX_LOOSE) return;
  const ids = loose.flatMap(([, ids]) => ids);
  if (writePack(store, ids)) for (const [file] of loose) rmSync(file, { force: true });
}

/**
 * Git does not store again what the repository has, such as a staged file. Once that is staged
 * anew, `git gc` takes it. So what a tree has beyond HEAD is copied into the store.
 */
export function protectFromGc(store: Store, tree: string): void {
  const own = new Set([...looseFiles(store), ...packFiles(store)].flatMap(([, ids]) => ids));
  const exposed = objectsOf(store, tree, '--not', 'HEAD^{tree}').filter((id) => !own.has(id));
  if (exposed.length === 0) return;
  const { cwd, env } = placeOf(store);
  const packing = ['pack-objects', '-q', '--stdout', '--window=0'];
  const pack = gitBytes({ cwd, env }, packing, `${exposed.join('\n')}\n`);
  const alone = { ...env, GIT_ALTERNATE_OBJECT_DIRECTORIES: undefined };
  gitBytes({ cwd, env: alone }, ['unpack-objects', '-q'], pack);
}

/** Removes those of these objects that none of the trees needs. */
export function dropObjects(store: Store, objects: StoredObject[], keptTrees: string[]): void {
  if (objects.length === 0) return;
  const needed = new Set(keptTrees.length > 0 ? objectsOf(store, ...keptTrees) : []);
  for (const { ids, file } of objects) {
    const kept = ids.filter((id) => needed.has(id));
    if (kept.length > 0 && (kept.length === ids.length || !writePack(store, kept))) continue;
    for (const ending of file.endsWith('.pack') ? ['idx', 'rev'] : [])
      rmSync(file.replace(/pack$/, ending), { force: true });
    rmSync(file, { force: true });
  }
}
