import { spawn } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import type { Env } from '../../io/env.ts';
import { isFile } from '../../io/files.ts';

export interface CheckOptions {
  env: Env;
  timeoutSeconds: number;
}

export interface CheckResult {
  command: string;
  passed: boolean;
  exitCode: number | null;
  /** How it ended, such as "exit code 1". */
  ending: string;
  /** The end of stdout and stderr, where test runners put their summary. */
  output: string;
}

const KEPT_OUTPUT = 4000;
const DRAIN_MS = 200;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs a plan's command. Only the CLI may call this: a hook never runs a command from a plan. */
export function runCheck(
  command: string,
  cwd: string,
  { env, timeoutSeconds }: CheckOptions,
): Promise<CheckResult> {
  const onWindows = process.platform === 'win32';
  // With pipefail, `npm test | tail` fails when the tests do.
  const [shell, ...flags] =
    onWindows || isFile('/bin/bash')
      ? ([onWindows ? 'bash' : '/bin/bash', '-o', 'pipefail'] as const)
      : (['/bin/sh'] as const);
  // Its own process group, so that the time limit also ends whatever it started.
  const child = spawn(shell, [...flags, '-c', command], {
    cwd,
    env,
    detached: !onWindows,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  let timedOut = false;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      output = (output + text).slice(-4 * KEPT_OUTPUT);
    });
  }

  function stop(): void {
    try {
      if (onWindows) spawn('taskkill', ['/pid', String(child.pid), '/t', '/f']);
      else if (child.pid) process.kill(-child.pid, 'SIGKILL');
    } catch {
      // It has already ended.
    }
  }
  function passOn(signal: NodeJS.Signals): void {
    stop();
    process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.once(signal, passOn);
  const limit = setTimeout(() => {
    timedOut = true;
    stop();
  }, timeoutSeconds * 1000);

  return new Promise((resolve) => {
    function finish(exitCode: number | null, cause?: string | null): void {
      clearTimeout(limit);
      for (const signal of SIGNALS) process.off(signal, passOn);
      const ending = timedOut
        ? `stopped at the limit of ${timeoutSeconds} s`
        : (cause ?? `exit code ${exitCode}`);
      const plain = stripVTControlCharacters(output).trim();
      const tail = plain.length > KEPT_OUTPUT ? `…${plain.slice(-KEPT_OUTPUT)}` : plain;
      resolve({ command, passed: exitCode === 0, exitCode, ending, output: tail });
    }
    child.on('error', (error) => finish(null, error.message));
    child.on('close', finish);
    // Something left running in the background would hold the pipes open for ever.
    child.on('exit', (code, signal) => setTimeout(finish, DRAIN_MS, code, signal).unref());
  });
}
