import { spawn } from 'node:child_process';
import type { Env } from '../../io/env.ts';
import { whenWeEnd } from '../../io/guardian.ts';
import { findBash, treeKiller } from '../../io/shell.ts';
import { Transcript } from './transcript.ts';

export interface Ending {
  exitCode: number | null;
  /** The signal that ended it, or why it could not start. */
  cause: string | null;
  stoppedBy?: 'limit' | 'watch';
  seconds: number;
  transcript: Transcript;
}

const DRAIN_MS = 200;
/** How long a watcher's prompt must stay the last thing printed. */
const WATCH_SILENCE_MS = 4000;
const WATCH_PROMPT =
  /(?:(?:watching|waiting) for (?:file )?changes|(?:Completed|Failed) running '|press \w+ to (?:quit|show (?:more|help)))[^\n]*\s*$/i;
const onWindows = process.platform === 'win32';

/** With pipefail, `npm test | tail` fails when the tests do. */
function shellFor(command: string, env: Env): [string, string[]] {
  const bash = findBash(env);
  return bash ? [bash, ['-o', 'pipefail', '-c', command]] : ['/bin/sh', ['-c', command]];
}

function endGroup(pid: number | undefined): void {
  try {
    if (onWindows) spawn('taskkill', ['/pid', String(pid), '/t', '/f']);
    else if (pid) process.kill(-pid, 'SIGKILL');
  } catch {
    // It has already ended.
  }
}

export async function execute(
  command: string,
  cwd: string,
  options: { env: Env; timeoutSeconds: number; leaveNothing?: boolean },
): Promise<Ending> {
  const started = performance.now();
  // Its own process group, so that the time limit also ends whatever it started.
  const child = spawn(...shellFor(command, options.env), {
    cwd,
    env: options.env,
    detached: !onWindows,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const dismiss = child.pid ? whenWeEnd(treeKiller(), String(child.pid)) : undefined;

  let stoppedBy: Ending['stoppedBy'];
  function stop(reason: Ending['stoppedBy']) {
    stoppedBy ??= reason;
    endGroup(child.pid);
  }
  const limit = setTimeout(stop, options.timeoutSeconds * 1000, 'limit');
  // A watcher that the command put in the background holds nothing up.
  const mayWait = !/(?<![&>|])&(?![&>])/.test(command);
  let silence: NodeJS.Timeout | undefined;

  const transcript = new Transcript();
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (chunk: string) => {
      transcript.add(name, chunk);
      clearTimeout(silence);
      if (mayWait && WATCH_PROMPT.test(transcript.lastWords()))
        silence = setTimeout(stop, WATCH_SILENCE_MS, 'watch');
    });
  }

  const [exitCode, cause] = await new Promise<[number | null, string | null]>((done) => {
    child.on('error', (error) => done([null, error.message]));
    child.on('close', (code, signal) => done([code, signal]));
    // Something left running in the background would hold the pipes open for ever.
    child.on('exit', (code, signal) => setTimeout(done, DRAIN_MS, [code, signal]).unref());
  });
  for (const stream of [child.stdout, child.stderr]) stream.removeAllListeners('data').resume();
  clearTimeout(limit);
  clearTimeout(silence);
  if (options.leaveNothing) endGroup(child.pid);
  dismiss?.();
  const seconds = Math.round(performance.now() - started) / 1000;
  return { exitCode, cause, stoppedBy, seconds, transcript };
}
