import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { isInside, writeAtomic } from '../../io/files.ts';
import type { Shaped } from '../../io/shape.ts';
import { readStored, unlessNewer, VERSION_1 } from '../../io/stored.ts';
import { stateFolder } from './roots.ts';

/** The plugin's `active.json`. It names a work, or else the package whose own pointers do. */
const POINTER = {
  version: VERSION_1,
  'name?': 'string',
  'path?': 'string',
  'started?': 'string',
  'package?': 'string',
} as const;

type OwnPointer = Omit<Shaped<typeof POINTER>, 'version'>;

export const pointerFile = (root: string): string => join(stateFolder(root), 'active.json');

export const ownPointer = (root: string) =>
  readStored(pointerFile(root), POINTER, { remedy: '`workflow work <name>` writes it anew.' });

/** The package whose own pointers a root's pointer hands on to. */
export function packageIn(root: string): string | undefined {
  const path = ownPointer(root).value?.package;
  return path && isInside(root, join(root, path)) && path !== '.' ? join(root, path) : undefined;
}

export function writePointer(root: string, fields: OwnPointer): void {
  unlessNewer(ownPointer(root));
  writeAtomic(pointerFile(root), `${JSON.stringify({ version: 1, ...fields })}\n`);
}

export function removePointer(root: string): void {
  unlessNewer(ownPointer(root));
  rmSync(pointerFile(root), { force: true });
}
