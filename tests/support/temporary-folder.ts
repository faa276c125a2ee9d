import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const MEMORY = '/dev/shm';
/** Several installations of the plugin are there at once. */
const NEEDED_BYTES = 6 * 2 ** 30;

function runsPrograms(folder) {
  writeFileSync(join(folder, 'probe'), '#!/bin/sh\n', { mode: 0o755 });
  return spawnSync(join(folder, 'probe')).status === 0;
}

/** Vitest's global set-up. The tests write and delete a great many files, which is quicker in memory. */
export function setup() {
  if (!existsSync(MEMORY)) return undefined;
  const { bavail, bsize } = statfsSync(MEMORY);
  if (bavail * bsize < NEEDED_BYTES) return undefined;
  const folder = mkdtempSync(join(MEMORY, 'workflow-tests-'));
  if (runsPrograms(folder)) process.env.TMPDIR = folder;
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
