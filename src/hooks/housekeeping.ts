import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { SessionStartEvent } from '../../types/hooks.ts';
import { namesIn, statOf } from '../io/files.ts';
import { shellQuote } from '../io/text.ts';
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
    // The Bash tool is told neither folder, and the CLI needs the same ones as the hooks.
    if (host.env.CLAUDE_ENV_FILE) {
      const [data, project] = [host.dataDir, host.projectDir].map(shellQuote);
      appendFileSync(
        host.env.CLAUDE_ENV_FILE,
        `export WORKFLOW_DATA=${data} WORKFLOW_PROJECT=${project}\n`,
      );
    }
    // Writing marks a resumed conversation as in use, and finds out early if the folder is read-only.
    memory.set('started', Date.now());
    for (const name of PRUNED_FOLDERS) prune(join(host.dataDir, name));
    return undefined;
  },
};
