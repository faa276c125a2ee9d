import { delimiter, isAbsolute } from 'node:path';
import type { Env } from './env.ts';
import { codeOf } from './errors.ts';

export interface ProgramResult {
  ok: boolean;
  /** The program is not installed. */
  missing: boolean;
  stdout: string;
  stderr: string;
}

export interface ProgramOptions {
  cwd: string;
  env?: Env;
  input?: string;
  timeoutMs?: number;
}

/** Runs a program with no shell, so arguments stay text. */
export function runProgram(
  program: string,
  args: string[],
  options: ProgramOptions,
): ProgramResult {
  // Loaded here because most hook runs start no program, and the import costs milliseconds.
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const { cwd, env, input = '', timeoutMs: timeout } = options;
  const result = spawnSync(program, args, {
    cwd,
    env,
    input,
    timeout,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return {
    ok: result.status === 0,
    missing: codeOf(result.error) === 'ENOENT',
    stdout: result.stdout ?? '',
    stderr: result.stderr || (result.error?.message ?? ''),
  };
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** A relative entry of PATH is passed over, since a project could supply that. */
export const pathFolders = (env: Env): string[] =>
  (env.PATH ?? env.Path ?? '').split(delimiter).filter(isAbsolute);
