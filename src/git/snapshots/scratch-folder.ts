import { mkdtempSync, readFileSync, rmSync, statfsSync } from 'node:fs';
import { join } from 'node:path';
import type { Env } from '../../io/env.ts';
import { realPath } from '../../io/files.ts';
import { whenWeEnd } from '../../io/guardian.ts';
import { processesIn } from '../../io/processes.ts';
import { runProgram } from '../../io/program.ts';

const MEMORY = '/dev/shm';
/** Leaves room for what a check builds. */
const MIN_FREE_MEMORY = 4 * 2 ** 30;
/** The pause lets a check that is being killed stop writing first. */
const REMOVE = 'sleep 1; chmod -R u+w "$1"; rm -rf "$1"';

function hasRoomInMemory(): boolean {
  try {
    const { bavail, bsize } = statfsSync(MEMORY);
    const forbidsPrograms = / \/dev\/shm \S+ \S*\b(noexec|ro)\b/;
    const mounts = readFileSync('/proc/mounts', 'utf8');
    return bavail * bsize > MIN_FREE_MEMORY && !forbidsPrograms.test(mounts);
  } catch {
    return false;
  }
}

/** A server that a check detached from itself is found by where it runs. */
function endProcessesIn(folder: string): void {
  for (const pid of processesIn(folder)) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It has ended, or is someone else's.
    }
  }
}

/** Tens of thousands of files take a fifth of a second, for which nobody need wait. */
function removeMeanwhile(folder: string): void {
  const script = 'rm -rf "$1" || { chmod -R u+w "$1"; rm -rf "$1"; }';
  const options = { cwd: MEMORY, detached: true, stdio: 'ignore' } as const;
  process
    .getBuiltinModule('node:child_process')
    .spawn('sh', ['-c', script, 'sh', folder], options)
    .unref();
}

/** A private folder that is gone afterwards, after a kill too. Many files are written faster to memory. */
export function scratchFolder(env: Env, forManyFiles: boolean) {
  const parent = forManyFiles && hasRoomInMemory() ? MEMORY : env.TMPDIR || env.TEMP || '/tmp';
  const folder = realPath(mkdtempSync(join(parent, 'workflow-copy-')));
  const dismiss = whenWeEnd(REMOVE, folder);
  return {
    folder,
    isInMemory: parent === MEMORY,
    endProcesses: () => endProcessesIn(folder),
    remove(): void {
      endProcessesIn(folder);
      if (parent === MEMORY) {
        removeMeanwhile(folder);
        dismiss();
        return;
      }
      try {
        // Several times faster than rmSync on many files.
        if (!runProgram('rm', ['-rf', folder], { cwd: parent }).ok)
          rmSync(folder, { recursive: true, force: true });
        dismiss();
      } catch {
        // Something in it is read-only, which the guardian deals with.
      }
    },
  };
}
