import { accessSync, constants, lstatSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Env } from './env.ts';

/** Makes the folder if need be, for its user alone. */
export function isWritableFolder(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** A temporary stand-in for a data folder that cannot be written. */
export function spareFolder(env: Env): string | undefined {
  const user = process.getuid?.();
  const spare = join(env.TMPDIR || env.TEMP || '/tmp', `workflow-${user ?? 'user'}`);
  // Anyone can make a folder of that name, and what is found there is trusted.
  return isWritableFolder(spare) && (user === undefined || lstatSync(spare).uid === user)
    ? spare
    : undefined;
}
