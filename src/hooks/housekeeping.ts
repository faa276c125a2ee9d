import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { SessionStartEvent } from '../../types/hooks.ts';
import { namesIn, statOf } from '../io/files.ts';
import type { Job } from './runtime/job.ts';

const KEEP_MS = 30 * 24 * 3600_000;
const PRUNED_FOLDERS = ['sessions', 'cache', 'positions', 'compilers', 'compiled'];

function prune(folder: string): void {
  for (const path of namesIn(folder).map((name) => join(folder, name))) {
    if (Date.now() - (statOf(path)?.mtimeMs ?? 0) > KEEP_MS)
      rmSync(path, { recursive: true, force: true });
  }
}

export const keepHouse: Job<SessionStartEvent> = {
  name: 'Tidying the data folder',
  run(_, { host, memory }) {
    // Writing marks a resumed conversation as in use, and finds out early if the folder is read-only.
    memory.set('started', Date.now());
    for (const name of PRUNED_FOLDERS) prune(join(host.dataDir, name));
    return undefined;
  },
};
