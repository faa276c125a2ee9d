import { basename, extname, join, resolve } from 'node:path';
import { type } from 'arktype';
import { HOOK_EVENTS } from '../../../client/hook-events.ts';
import { settingsFiles } from '../../../client/settings.ts';
import { hooksFor, matcherAccepts, type Wiring } from '../../../client/wiring.ts';
import { Refusal, UsageError } from '../../../io/errors.ts';
import { isFile, isFolder, statOf } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { readJsonc } from '../../../io/jsonc.ts';
import { shellQuote } from '../../../io/text.ts';
import { rootsOf } from '../roots.ts';
import { TOOLS } from '../vocabulary.ts';
import { type EventDetails, sampleEvent } from './sample-event.ts';
import { type TriedHook, tryHook } from './try-hook.ts';

const Hook = type({
  type: 'string',
  command: "string = ''",
  'args?': 'string[]',
  'if?': 'string',
  'async?': 'boolean',
  'timeout?': 'number > 0',
});
const HooksFile = type({
  'hooks?': { '[string]': type({ 'matcher?': 'string', hooks: Hook.array() }).array() },
});

const INTERPRETERS: Record<string, string> = {
  '.sh': 'bash',
  '.py': 'python3',
  '.js': 'node',
  '.mjs': 'node',
  '.cjs': 'node',
};

/** One hook, with where and when it runs. */
interface Registration {
  event: string;
  group: Wiring[string][number];
  pluginRoot?: string;
}

function registeredIn(file: string): Registration[] {
  const parsed = HooksFile(readJsonc(file) ?? {});
  if (parsed instanceof type.errors) throw new Refusal(`${file}: ${parsed.summary}`);
  const pluginRoot = rootsOf(file).plugin;
  return Object.entries(parsed.hooks ?? {}).flatMap(([event, groups]) =>
    groups.flatMap(({ matcher, hooks }) =>
      hooks.map((hook) => ({ event, pluginRoot, group: { matcher, hooks: [hook] } })),
    ),
  );
}

function registrationsOf(
  host: Host,
  target: string | undefined,
  event: string | undefined,
): Registration[] {
  const settings = [...new Set(settingsFiles(host))];
  if (target === undefined) {
    if (!event)
      throw new UsageError('Name a hook, or give --event to try the hooks in your settings.');
    return settings.flatMap(registeredIn);
  }
  const path = resolve(host.cwd, target);
  if (isFolder(path)) return registeredIn(join(path, 'hooks', 'hooks.json'));
  if (isFile(path) && path.endsWith('.json')) return registeredIn(path);
  if (!isFile(path) && /^[\w./-]+\.\w+$/.test(target))
    throw new Refusal(`${target} does not exist.`);

  const pluginRoot = isFile(path) ? rootsOf(path).plugin : undefined;
  const mentions = ({ group }: Registration) =>
    JSON.stringify(group.hooks).includes(`/${basename(path)}`);
  const files = pluginRoot ? [join(pluginRoot, 'hooks', 'hooks.json')] : settings;
  const own = isFile(path) ? files.flatMap(registeredIn).filter(mentions) : [];
  if (own.some((found) => !event || found.event === event)) return own;
  if (!event)
    throw new UsageError(`--event is missing, and no settings file says when ${target} runs.`);
  const interpreter = ((statOf(path)?.mode ?? 0) & 0o111) === 0 && INTERPRETERS[extname(path)];
  const command = isFile(path)
    ? `${interpreter ? `${interpreter} ` : ''}${shellQuote(path)}`
    : target;
  return [{ event, pluginRoot, group: { hooks: [{ type: 'command', command }] } }];
}

/** Where the caller left it open, the sample is one that the matcher and the `if` accept. */
function detailsFor({ event, group }: Registration, details: EventDetails): EventDetails {
  const { matcher = '', hooks } = group;
  const { matches, values = [] } = HOOK_EVENTS[event] ?? {};
  const spelledOut = matcher
    .split(/[|,]/)
    .map((name) => name.replace(/\.[*+]/g, 'example').replace(/[^\w:.-]/g, ''));
  const accepted = (names: string[]) => names.find((name) => name && matcherAccepts(matcher, name));
  if (matches && matches !== 'tool_name') {
    const value = accepted(values.length ? values : spelledOut);
    const isOpen = value && !details.prompt && !details.file;
    return { ...details, fields: { ...(isOpen && { [matches]: value }), ...details.fields } };
  }
  const others = details.command ? [] : ['Edit', ...TOOLS, ...spelledOut];
  const likely = details.file ? ['Edit', 'Write', 'Read'] : ['Bash', ...others];
  const glob = /^Bash\((.*)\)$/.exec(hooks[0]?.if ?? '')?.[1];
  const command = glob?.replace(/[: ]\*$/, ' example').replaceAll('*', '');
  return {
    ...details,
    tool: details.tool ?? accepted(likely),
    command: details.command ?? command,
  };
}

export interface HookTest {
  trials: TriedHook[];
  /** Hooks that were not run, and why. */
  skipped: string[];
}

/**
 * `target` is a script, a shell command, a hooks or settings file, or a plugin. Without it, the
 * settings are used.
 */
export function testHooks(
  host: Host,
  target: string | undefined,
  options: EventDetails & { event?: string; timeout?: number },
): HookTest {
  const result: HookTest = { trials: [], skipped: [] };
  const found = registrationsOf(host, target, options.event).filter(
    ({ event }) => (options.event ?? event) === event,
  );
  if (!found.length)
    throw new Refusal(
      `${target ?? 'Your settings'}: no ${options.event ?? 'registered'} hook was found.`,
    );
  for (const registration of found) {
    const { event: name, group, pluginRoot } = registration;
    const event = sampleEvent(host, name, detailsFor(registration, options));
    const [hook] = HOOK_EVENTS[name] ? hooksFor({ [name]: [group] }, event) : [];
    const label = `${name} ${group.hooks[0]?.command || 'hook'}`;
    if (!HOOK_EVENTS[name]) result.skipped.push(`${label}: Claude Code has no such event.`);
    else if (!hook)
      result.skipped.push(
        `${label}: its matcher or "if" does not match this event, so it would not run.`,
      );
    else if (hook.type !== 'command')
      result.skipped.push(`${label}: only Claude Code can run a hook of type ${hook.type}.`);
    else
      result.trials.push(
        tryHook(host, { ...hook, timeout: options.timeout ?? hook.timeout }, event, pluginRoot),
      );
  }
  return result;
}
