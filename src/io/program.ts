import { delimiter, isAbsolute } from 'node:path';
import { bun } from './bun.ts';
import type { Env } from './env.ts';
import { codeOf, messageOf } from './errors.ts';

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

const MAX_OUTPUT = 2 ** 28;

/** Runs a program with no shell, so arguments stay text. */
export function runProgram(
  program: string,
  args: string[],
  options: ProgramOptions,
): ProgramResult {
  if (!bun) return runThroughNode(program, args, options);
  const { cwd, env = bun.env, input, timeoutMs: timeout } = options;
  const stdin = input ? Buffer.from(input) : 'ignore';
  try {
    const result = bun.spawnSync([program, ...args], {
      cwd,
      env,
      stdin,
      timeout,
      maxBuffer: MAX_OUTPUT,
    });
    const cause = result.exitedDueToTimeout ? `${program} gave no answer in time (ETIMEDOUT)` : '';
    const stderr = result.stderr.toString() || cause;
    return { ok: result.success, missing: false, stdout: result.stdout.toString(), stderr };
  } catch (error) {
    return { ok: false, missing: codeOf(error) === 'ENOENT', stdout: '', stderr: messageOf(error) };
  }
}

function runThroughNode(program: string, args: string[], options: ProgramOptions): ProgramResult {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const { cwd, env, input = '', timeoutMs: timeout } = options;
  const result = spawnSync(program, args, {
    cwd,
    env,
    input,
    timeout,
    encoding: 'utf8',
    maxBuffer: MAX_OUTPUT,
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

/** Blocks the thread, for code that cannot await. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
