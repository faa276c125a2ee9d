import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Env } from '../io/env.ts';

/** Gives an action a folder in which probes can leave their marks. */
export async function withMarksFolder<T>(env: Env, action: (folder: string) => Promise<T>) {
  const folder = mkdtempSync(join(env.TMPDIR || env.TEMP || '/tmp', 'workflow-marks-'));
  try {
    return await action(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
