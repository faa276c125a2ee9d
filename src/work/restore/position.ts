import { join } from 'node:path';
import { isInside, relativePath, writeAtomic } from '../../io/files.ts';
import type { Shaped } from '../../io/shape.ts';
import { readStored, VERSION_1 } from '../../io/stored.ts';
import { fingerprint } from '../../io/text.ts';

/** Where a worktree's last conversation stood when it was compacted or ended. */
const POSITION = {
  version: VERSION_1,
  at: 'number',
  'work?': 'string',
  'task?': 'string',
  'commit?': 'string',
  /** From the project's top, latest first. */
  files: 'string[]',
} as const;

export type Position = Shaped<typeof POSITION>;

const MAX_FILES = 30;

const fileFor = (dataDir: string, root: string): string =>
  join(dataDir, 'positions', `${fingerprint(root)}.json`);

export const readPosition = (dataDir: string, root: string): Position | undefined =>
  readStored(fileFor(dataDir, root), POSITION).value;

/** `files` are absolute, latest last. */
export function writePosition(
  dataDir: string,
  root: string,
  position: Omit<Position, 'version'>,
): void {
  const files = position.files
    .filter((file) => isInside(root, file))
    .map((file) => relativePath(root, file));
  const saved: Position = { version: 1, ...position, files: files.reverse().slice(0, MAX_FILES) };
  writeAtomic(fileFor(dataDir, root), JSON.stringify(saved));
}
