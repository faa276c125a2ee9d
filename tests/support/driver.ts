import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { hooksFor } from '../../src/client/wiring.ts';
import { pluginRoot, sandbox, start } from './sandbox.ts';

export const PLAN = 'plans/shop/tasks.md';
export const IN_SESSION = { env: { CLAUDE_CODE_SESSION_ID: 'session-1' } };

export const checkOf = (name) => `grep -q done ${name}.txt`;

/** A task that is done by writing "done" into `<name>.txt`. */
export const task = (id, name, more = '') =>
  `- [ ] [${id}] Write ${name}\n  - files: \`${name}.txt\`\n  - check: \`${checkOf(name)}\`\n${more}`;

export const IN_A_ROW =
  task('P1.1', 'a') +
  task('P1.2', 'b', '  - after: P1.1\n') +
  task('P1.3', 'c', '  - after: P1.2\n');
export const SIDE_BY_SIDE = task('P1.1', 'a') + task('P1.2', 'b') + task('P1.3', 'c');
export const TWO_PHASES = `## Phase 1: Basket\n\n${task('P1.1', 'a')}\n**Checkpoints:**\n- [ ] Gate: \`test ! -e broken\`\n\n## Phase 2: Till\n\n${task('P2.1', 'b')}`;

const wiring = JSON.parse(readFileSync(join(pluginRoot, 'hooks/hooks.json'), 'utf8')).hooks;

/** A project on main with one piece of work, and the calls that a conversation makes in it. */
export function shop(tasks = IN_A_ROW, files = {}, options = { branch: 'main' }) {
  const box = sandbox({ [PLAN]: `**Goal:** Open the shop.\n\n${tasks}`, ...files }, options);
  const call = (...args) => box.cli(args, IN_SESSION);

  /** The decision of all the hooks that the client would start. */
  async function decision(command, fields = {}, env = {}) {
    const event = {
      hook_event_name: 'PreToolUse',
      session_id: 'session-1',
      cwd: box.project,
      tool_name: 'Bash',
      tool_input: { command },
      ...fields,
    };
    const options = { cwd: box.project, input: JSON.stringify(event), env: box.host(env).env };
    const runs = await Promise.all(
      hooksFor(wiring, event).map((hook) => start('/bin/sh', ['-c', hook.command], options)),
    );
    const outputs = runs.filter(({ stdout }) => stdout).map(({ stdout }) => JSON.parse(stdout));
    const crash = runs.find(({ code, stderr }) => code !== 0 || stderr);
    if (crash) throw new Error(`A hook ended with ${crash.code}: ${crash.stderr}`);
    const fault = outputs.find(({ systemMessage }) => /failed|not be loaded/.test(systemMessage));
    if (fault) {
      // A fault is told once in a conversation, and the next test must hear of it too.
      rmSync(join(box.data, 'sessions'), { recursive: true, force: true });
      throw new Error(fault.systemMessage);
    }
    return outputs.map((output) => output.hookSpecificOutput?.permissionDecision).find(Boolean);
  }

  return {
    ...box,
    call,
    decision,
    next: async (...flags) => (await call('next', ...flags, '--json')).json,
    async finish(id, name, ...flags) {
      box.write({ [`${name}.txt`]: 'done\n' });
      return (await call('task', 'done', id, ...flags, '--json')).json;
    },
    slash: (name, command_args = '') =>
      box.hook('UserPromptExpansion', { command_name: `workflow:${name}`, command_args }),
    ran: (command, fields) =>
      box.hook('PostToolUse', { tool_name: 'Bash', tool_input: { command }, ...fields }),
    stop: (fields) =>
      box.hook('Stop', { last_assistant_message: 'Done.', background_tasks: [], ...fields }),
    titles: () => box.git('log', '--format=%s').split('\n').slice(0, -1),
    committed: (commit = 'HEAD') =>
      box
        .git('show', '--format=', '--name-only', commit)
        .split('\n')
        .filter((path) => !path.startsWith('plans/')),
  };
}

export const ONE = task('P1.1', 'a');
export const withScripts = (scripts) => ({ 'package.json': { scripts } });

export async function throughAll(box, ...flags) {
  await box.next(...flags);
  await box.finish('P1.1', 'a');
  await box.finish('P1.2', 'b');
  return (await box.finish('P1.3', 'c')).next;
}
