import { readlinkSync } from 'node:fs';
import { isInside, namesIn, statOf } from './files.ts';
import { runProgram } from './program.ts';

type Whereabouts = [pid: number, cwd: string];

function fromProc(): Whereabouts[] {
  const pids = namesIn('/proc').filter((name) => /^\d+$/.test(name));
  return pids.flatMap((pid): Whereabouts[] => {
    try {
      return [[Number(pid), readlinkSync(`/proc/${pid}/cwd`)]];
    } catch {
      // It has ended, or is someone else's.
      return [];
    }
  });
}

/** macOS and the BSDs. Windows has no lsof, and so gives nothing. */
function fromLsof(): Whereabouts[] {
  const args = ['-nPw', '-a', '-d', 'cwd', '-u', String(process.getuid?.()), '-F', 'pn'];
  const lsof = statOf('/usr/sbin/lsof') ? '/usr/sbin/lsof' : 'lsof';
  const { stdout } = runProgram(lsof, args, { cwd: '/', timeoutMs: 10_000 });
  const listed = stdout.matchAll(/^p(\d+)\n(?:f.*\n)?n(.*)$/gm);
  return [...listed].map(([, pid, cwd = '']) => [Number(pid), cwd]);
}

/** The processes that run in a folder, or under it. */
export function processesIn(folder: string, hasProc = Boolean(statOf('/proc/self/cwd'))): number[] {
  const all = hasProc ? fromProc() : fromLsof();
  return all.filter(([, cwd]) => cwd.startsWith('/') && isInside(folder, cwd)).map(([pid]) => pid);
}
