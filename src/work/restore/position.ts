import { join } from 'node:path';
import { isInside, readText, relativePath, writeAtomic } from '../../io/files.ts';
import { parseOrUndefined } from '../../io/json.ts';
import { fingerprint } from '../../io/text.ts';

/** Where a worktree's last conversation stood when it was compacted or ended. */
export interface Position {
  version: 1;
  at: number;
  work?: string;
  task?: string;
  commit?: string;
  /** From the project's top, latest first. */
  files: string[];
}

const MAX_FILES = 30;

const fileFor = (dataDir: string, root: string): string =>
  join(dataDir, 'positions', `${fingerprint(root)}.json`);

export function readPosition(dataDir: string, root: string): Position | undefined {
  const position = parseOrUndefined(readText(fileFor(dataDir, root))) as Position | undefined;
  return position?.version === 1 && Array.isArray(position.files) && typeof position.at === 'number'
    ? position
    : undefined;
}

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
