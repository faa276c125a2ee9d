import { join, resolve } from 'node:path';
import type { Env } from '../io/env.ts';
import { isFile, readText, realPath } from '../io/files.ts';
import { whenWeEnd } from '../io/guardian.ts';
import { withoutColours } from '../io/text.ts';
import { excerptOf } from './excerpt.ts';
import type { TestReport } from './runners/report.ts';
import { askingForNames, ROLL_CALL, readReport } from './runners/runners.ts';

export interface CheckOptions {
  env: Env;
  timeoutSeconds: number;
  /** Ends whatever the command left running. */
  leaveNothing?: boolean;
}

export interface CheckResult {
  command: string;
  passed: boolean;
  exitCode: number | null;
  /** How it ended, such as "exit code 1". */
  ending: string;
  timedOut: boolean;
  /** Stdout and stderr, cut when long. */
  output: string;
  /** Missing when the command is no test runner that we know. */
  tests?: TestReport;
}

const READ_OUTPUT = 2 ** 25;
const DRAIN_MS = 200;
/** Loaded on first use, since the permission hook carries this file and runs nothing. */
const processes = () => process.getBuiltinModule('node:child_process');
const onWindows = process.platform === 'win32';

/** With pipefail, `npm test | tail` fails when the tests do. */
function shellFor(command: string): [string, string[]] {
  if (!onWindows && !isFile('/bin/bash')) return ['/bin/sh', ['-c', command]];
  return [onWindows ? 'bash' : '/bin/bash', ['-o', 'pipefail', '-c', command]];
}

function endGroup(pid: number | undefined): void {
  try {
    if (onWindows) processes().spawn('taskkill', ['/pid', String(pid), '/t', '/f']);
    else if (pid) process.kill(-pid, 'SIGKILL');
  } catch {
    // It has already ended.
  }
}

function execute(
  command: string,
  cwd: string,
  { env, timeoutSeconds, leaveNothing }: CheckOptions,
) {
  // Its own process group, so that the time limit also ends whatever it started.
  const child = processes().spawn(...shellFor(command), {
    cwd,
    env,
    detached: !onWindows,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const dismiss = child.pid ? whenWeEnd('kill -s KILL -- "-$1"', String(child.pid)) : undefined;
  const text = { stdout: '', stderr: '', both: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (chunk: string) => {
      for (const kept of [name, 'both'] as const) {
        text[kept] += chunk;
        if (text[kept].length > 2 * READ_OUTPUT) text[kept] = text[kept].slice(-READ_OUTPUT);
      }
    });
  }
  let timedOut = false;
  const limit = setTimeout(() => {
    timedOut = true;
    endGroup(child.pid);
  }, timeoutSeconds * 1000);

  const ended = new Promise<[number | null, string | null]>((done) => {
    child.on('error', (error) => done([null, error.message]));
    child.on('close', (code, signal) => done([code, signal]));
    // Something left running in the background would hold the pipes open for ever.
    child.on('exit', (code, signal) => setTimeout(done, DRAIN_MS, [code, signal]).unref());
  });
  return ended.then(([exitCode, cause]) => {
    clearTimeout(limit);
    if (leaveNothing) endGroup(child.pid);
    dismiss?.();
    return { ...text, exitCode, cause, timedOut };
  });
}

function environmentFor(command: string, cwd: string, env: Env): Env {
  const usesGo = /\bgo test\b/.test(command) || isFile(join(cwd, 'go.mod'));
  // Python trusts its bytecode when a file keeps its size and changes within the same second.
  return { ...askingForNames(env, usesGo), PYTHONDONTWRITEBYTECODE: '1' };
}

/** Runs a plan's command. Only the CLI may call this: a hook never runs a command from a plan. */
export async function runCheck(
  command: string,
  cwd: string,
  options: CheckOptions,
): Promise<CheckResult> {
  const env = environmentFor(command, cwd, options.env);
  const { exitCode, cause, timedOut, ...run } = await execute(command, cwd, { ...options, env });
  // Tests must have the same names in the project and in a copy of it.
  const plain = (text: string) =>
    withoutColours(text)
      .replaceAll('\r\n', '\n')
      .replaceAll(`${realPath(cwd)}/`, '');
  const shown = plain(run.both).replace(ROLL_CALL, '').trim();
  const readFile = (path: string) =>
    isFile(resolve(cwd, path)) ? readText(resolve(cwd, path)) : undefined;
  return {
    command,
    passed: exitCode === 0,
    exitCode,
    ending: timedOut
      ? `stopped at the limit of ${options.timeoutSeconds} s`
      : (cause ?? `exit code ${exitCode}`),
    timedOut,
    output: excerptOf(shown, exitCode !== 0),
    tests: readReport({ command, text: plain(`${run.stdout}\n${run.stderr}`), readFile }),
  };
}
