import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { isRunning, runProgram } from '../../io/program.ts';

interface ProcessFacts {
  name: string;
  parent: number;
  state?: string;
}

function fromProc(pid: number): ProcessFacts | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const [, name = '', state, parent] = /\((.*)\) (\S) (\d+)/s.exec(stat) ?? [];
    return { name, state, parent: Number(parent) };
  } catch {
    return undefined;
  }
}

function fromPs(pid: number): ProcessFacts | undefined {
  const { stdout } = runProgram('ps', ['-o', 'ppid=,comm=', '-p', String(pid)], {
    cwd: '/',
    timeoutMs: 2000,
  });
  const [, parent, name] = /(\d+)\s+(.+)/.exec(stdout) ?? [];
  return name ? { name: basename(name), parent: Number(parent) } : undefined;
}

/** A container without an init process never reaps the dead, and they still answer signals. */
export const isAlive = (pid: number): boolean =>
  pid > 0 && isRunning(pid) && fromProc(pid)?.state !== 'Z';

/**
 * The process that started this hook: the nearest ancestor that is not a shell.
 * Unknown on Windows.
 */
export function findClient(): number | undefined {
  if (process.platform === 'win32') return undefined;
  for (let pid = process.ppid; pid > 1; ) {
    const facts = fromProc(pid) ?? fromPs(pid);
    if (!facts) return undefined;
    if (!/^-?(ba|da|z|k|a)?sh$/.test(facts.name)) return pid;
    pid = facts.parent;
  }
  return undefined;
}
