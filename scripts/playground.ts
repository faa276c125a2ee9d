import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { hooksFor, type Wiring } from '../src/client/wiring.ts';
import type { HookOutput } from '../types/hooks.ts';

export const pluginRoot = resolve(import.meta.dirname, '..');

export const wiring: Wiring = JSON.parse(
  readFileSync(join(pluginRoot, 'hooks/hooks.json'), 'utf8'),
).hooks;

export type EventFields = Parameters<typeof hooksFor>[1] & Record<string, unknown>;

export type Playground = ReturnType<typeof playground>;

/** An empty project with a home and data folder of its own, for the tour and the benchmarks. */
export function playground() {
  const base = realpathSync(mkdtempSync(join(tmpdir(), 'workflow-')));
  const [project, home, data] = [join(base, 'project'), join(base, 'home'), join(base, 'data')];
  for (const folder of [project, home, data]) mkdirSync(folder);
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    CLAUDE_PLUGIN_ROOT: pluginRoot,
    CLAUDE_PLUGIN_DATA: data,
    CLAUDE_PROJECT_DIR: project,
  };
  const run = (program: string, args: string[], input = '') =>
    spawnSync(program, args, { cwd: project, env, input, encoding: 'utf8' });

  function git(...args: string[]): void {
    const { status, stderr } = run('git', [
      '-c',
      'user.name=Dev',
      '-c',
      'user.email=dev@example.com',
      ...args,
    ]);
    if (status !== 0) throw new Error(`git ${args.join(' ')} failed: ${stderr}`);
  }

  /** The command line that the client would start for an event, and what it would send. */
  function invocation(fields: EventFields): { command: string; input: string } {
    const event = { session_id: 'playground', cwd: project, ...fields };
    const [hook] = hooksFor(wiring, event);
    if (!hook) throw new Error(`No hook is wired for ${fields.hook_event_name}.`);
    return { command: hook.command, input: JSON.stringify(event) };
  }

  return {
    project,
    home,
    data,
    env,
    run,
    git,
    invocation,
    write(files: Record<string, string>): void {
      for (const [path, text] of Object.entries(files)) {
        mkdirSync(dirname(join(project, path)), { recursive: true });
        writeFileSync(join(project, path), text);
      }
    },
    startRepository(): void {
      git('init', '-q', '-b', 'main');
      git('add', '-A');
      git('commit', '-q', '--allow-empty', '-m', 'chore: start the project');
    },
    send(fields: EventFields): HookOutput {
      const { command, input } = invocation(fields);
      return JSON.parse(run('sh', ['-c', command], input).stdout || '{}');
    },
    remove: () => rmSync(base, { recursive: true, force: true, maxRetries: 5 }),
  };
}
