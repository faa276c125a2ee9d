import { readFileSync } from 'node:fs';
import type { HookEvent, HookOutput } from '../../../types/hooks.ts';
import { defaultConfig } from '../../config/defaults.ts';
import { applySwitches, loadConfig } from '../../config/load.ts';
import type { Config } from '../../config/schema.ts';
import { setCaller } from '../../io/caller.ts';
import type { Env } from '../../io/env.ts';
import { codeOf, messageOf } from '../../io/errors.ts';
import { type Host, hostFrom } from '../../io/host.ts';
import { isObject, parseOrUndefined } from '../../io/json.ts';
import { undoLaunch } from '../../io/launch.ts';
import { type Memory, openMemory } from '../../io/memory.ts';
import { spareFolder } from '../../io/spare-folder.ts';
import { writeOut } from '../../io/stdout.ts';
import type { Answer, Job } from './job.ts';
import { outputOf } from './output.ts';

type Warn = (message: string) => void;

async function configOrDefaults(host: Host, warn: Warn): Promise<Config> {
  try {
    const { config, problems } = await loadConfig(host);
    for (const { message } of problems) warn(`${message} The rest of the configuration applies.`);
    return config;
  } catch (error) {
    warn(
      `The configuration could not be loaded, so the defaults apply: ${messageOf(error)}. Run /workflow:doctor.`,
    );
    return applySwitches({ config: defaultConfig(), sources: [], problems: [] }, host.env).config;
  }
}

/** With a data folder that cannot be written, the temporary folder remembers what was already said. */
function notYetSaid(
  warning: string,
  memory: Memory,
  sessionId: string,
  env: Env,
  isWritable: () => boolean,
): boolean {
  if (!memory.firstTime(warning)) return false;
  if (isWritable()) return true;
  const spare = spareFolder(env);
  return !spare || openMemory(spare, sessionId, () => {}).firstTime(warning);
}

async function answer<Event extends HookEvent>(
  jobs: Job<Event>[],
  input: string,
  env: Env,
): Promise<HookOutput | undefined> {
  const parsed = parseOrUndefined(input.replace(/^\uFEFF/, ''));
  const fields = isObject(parsed) ? parsed : {};
  const session_id = typeof fields.session_id === 'string' ? fields.session_id : 'unknown';
  const cwd = typeof fields.cwd === 'string' && fields.cwd ? fields.cwd : process.cwd();
  const event = { ...fields, session_id, cwd } as Event;
  const host = hostFrom(env, cwd);

  const warnings = new Set<string>();
  const warn: Warn = (message) => void warnings.add(message);
  let writable = true;
  const memory = openMemory(host.dataDir, session_id, (error) => {
    writable = false;
    warn(
      `${host.dataDir} cannot be written (${codeOf(error)}), so hooks are slower and forgetful. Free space or fix its permissions.`,
    );
  });

  setCaller(memory);

  const answers: Answer[] = [];
  if (typeof event.hook_event_name === 'string') {
    const config = await configOrDefaults(host, warn);
    for (const job of jobs) {
      if (job.enabledBy && !config.workflow.hooks[job.enabledBy].enabled) continue;
      try {
        answers.push((await job.run(event, { host, config, memory, warn })) ?? {});
      } catch (error) {
        warn(`${job.name} failed and was skipped: ${messageOf(error)}`);
      }
    }
  } else {
    warn('A hook got an empty or cut-off event, so it checked nothing.');
  }

  for (const warning of warnings) {
    if (notYetSaid(warning, memory, session_id, env, () => writable))
      answers.push({ notice: `workflow: ${warning}` });
  }
  return outputOf(event.hook_event_name, answers);
}

/** The whole life of a hook process: one event in, at most one JSON line out, exit code 0. */
export async function runHook<Event extends HookEvent>(jobs: Job<Event>[]): Promise<void> {
  let output: HookOutput | undefined;
  try {
    undoLaunch(process.env);
    // By descriptor, because /dev/stdin cannot be opened when it is a socket.
    output = await answer(jobs, readFileSync(0, 'utf8'), process.env);
  } catch (error) {
    output = { systemMessage: `workflow: A hook failed and was skipped: ${messageOf(error)}` };
  }
  if (output) writeOut(1, `${JSON.stringify(output)}\n`);
  process.exit(0);
}
