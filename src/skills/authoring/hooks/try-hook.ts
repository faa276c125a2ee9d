import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { WiredHook } from '../../../client/wiring.ts';
import type { Env } from '../../../io/env.ts';
import { codeOf } from '../../../io/errors.ts';
import type { Host } from '../../../io/host.ts';
import type { SampleEvent } from './sample-event.ts';
import { type HookAnswer, type Verdict, verdictOn } from './verdict.ts';

const DEFAULT_TIMEOUT_SECONDS = 60;

export interface TriedHook extends HookAnswer, Verdict {
  command: string;
  event: SampleEvent;
}

function run(
  { command, args, timeout = DEFAULT_TIMEOUT_SECONDS }: WiredHook,
  event: SampleEvent,
  env: Env,
): HookAnswer {
  const expand = (word: string) =>
    word.replace(/\$\{(CLAUDE_\w+)\}/g, (whole, name: string) => env[name] ?? whole);
  const [program = '', ...words] = args ? [command, ...args].map(expand) : ['sh', '-c', command];
  const { status, stdout, stderr, error } = spawnSync(program, words, {
    cwd: env.CLAUDE_PROJECT_DIR,
    env,
    input: `${JSON.stringify(event)}\n`,
    timeout: Math.ceil(timeout * 1000),
    killSignal: 'SIGKILL',
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  if (['ENOENT', 'EACCES'].includes(codeOf(error) ?? ''))
    return { exitCode: 127, stdout: '', stderr: error?.message ?? '' };
  return { exitCode: status ?? null, stdout: stdout ?? '', stderr: stderr ?? '' };
}

/** Runs a hook as the client would. What it keeps in the plugin's data folder is thrown away. */
export function tryHook(
  host: Host,
  hook: WiredHook & { async?: boolean },
  event: SampleEvent,
  pluginRoot: string | undefined,
): TriedHook {
  const scratch = mkdtempSync(join(tmpdir(), 'workflow-hook-'));
  const env: Env = {
    ...host.env,
    CLAUDE_PROJECT_DIR: host.projectDir,
    ...(pluginRoot && { CLAUDE_PLUGIN_ROOT: pluginRoot, CLAUDE_PLUGIN_DATA: scratch }),
    ...(event.hook_event_name === 'SessionStart' && { CLAUDE_ENV_FILE: join(scratch, 'env.sh') }),
  };
  const judge = (answer: HookAnswer) => verdictOn(event.hook_event_name, answer);
  const continuesTurn = ({ decision, model }: Verdict) => decision === 'block' || model.length > 0;
  try {
    const answer = run(hook, event, env);
    const verdict = judge(answer);
    if (hook.async && verdict.decision !== 'none') {
      const problems = [
        'An async hook runs in the background, so its decision comes too late to count.',
      ];
      Object.assign(verdict, { decision: 'none', effects: [], problems });
    } else if ('stop_hook_active' in event && continuesTurn(verdict)) {
      const again = event.stop_hook_active
        ? verdict
        : judge(run(hook, { ...event, stop_hook_active: true }, env));
      if (continuesTurn(again)) {
        verdict.problems.push(
          'It also holds Claude back when stop_hook_active is true, which makes a loop. Exit 0 then.',
        );
      }
    }
    return {
      command: [hook.command, ...(hook.args ?? [])].join(' '),
      event,
      ...answer,
      ...verdict,
    };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
