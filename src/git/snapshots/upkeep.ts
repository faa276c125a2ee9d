import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { namesIn, statOf } from '../../io/files.ts';
import { gitBytes } from '../run.ts';
import { environmentFor, type Store, tryGit } from './store.ts';

interface StoredObject {
  id: string;
  file: string;
  bytes: number;
  /** Git renews an object's time whenever it is written again. */
  unusedMs: number;
}

/** What these trees are made of, as far as git still has it. */
function objectsOf(store: Store, ...selection: string[]): string[] {
  const options = ['--objects', '--no-object-names', '--missing=allow-any', '--ignore-missing'];
  return tryGit(store, ['rev-list', ...options, ...selection]).stdout.match(/^\w+/gm) ?? [];
}

function ownIds({ objectFolders: [own = ''] }: Store): string[] {
  const folders = namesIn(own).filter((name) => name.length === 2);
  return folders.flatMap((folder) => namesIn(join(own, folder)).map((name) => folder + name));
}

export function storedObjects(store: Store): StoredObject[] {
  return ownIds(store).map((id) => {
    const file = join(store.objectFolders[0] ?? '', id.slice(0, 2), id.slice(2));
    const { size = 0, mtimeMs = 0 } = statOf(file) ?? {};
    return { id, file, bytes: size, unusedMs: Date.now() - mtimeMs };
  });
}

/**
 * Git does not store again what the repository has, such as a staged file. Once that is staged
 * anew, `git gc` takes it. So what a tree has beyond HEAD is copied into the store.
 */
export function protectFromGc(store: Store, tree: string): void {
  const own = new Set(ownIds(store));
  const exposed = objectsOf(store, tree, '--not', 'HEAD^{tree}').filter((id) => !own.has(id));
  if (exposed.length === 0) return;
  const [cwd, env] = [store.root, environmentFor(store)];
  const packing = ['pack-objects', '-q', '--stdout', '--window=0'];
  const pack = gitBytes({ cwd, env }, packing, `${exposed.join('\n')}\n`);
  const alone = { ...env, GIT_ALTERNATE_OBJECT_DIRECTORIES: undefined };
  gitBytes({ cwd, env: alone }, ['unpack-objects', '-q'], pack);
}

/** Removes those of these objects that none of the trees needs. */
export function dropObjects(store: Store, objects: StoredObject[], keptTrees: string[]): void {
  if (objects.length === 0) return;
  const needed = new Set(keptTrees.length > 0 ? objectsOf(store, ...keptTrees) : []);
  for (const { id, file } of objects) if (!needed.has(id)) rmSync(file, { force: true });
}
