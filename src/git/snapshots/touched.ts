import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pause, runProgram } from '../../io/program.ts';
import { fieldsOf } from './store.ts';

/** The kernel stamps files from a clock that may tick only a hundred times a second. */
const TICK_MS = 11;

/**
 * Tells what has been written in a folder. Git goes by whole seconds, so in a copy that is younger
 * than that it would have to read every file again.
 */
export function touchWatcher(folder: string, marker: string) {
  return {
    mark(): void {
      writeFileSync(marker, 'now');
      pause(TICK_MS);
    },
    /** Since the mark, from the folder's top. Undefined where `find` cannot tell. */
    touched(): string[] | undefined {
      const { ok, stdout } = runProgram('find', ['.', '-cnewer', marker, '-print0'], {
        cwd: folder,
      });
      return ok ? fieldsOf(stdout).map((path) => join(path)) : undefined;
    },
  };
}
