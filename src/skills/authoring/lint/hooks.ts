import { HOOK_EVENTS } from '../../../client/hook-events.ts';
import { isObject, type JsonObject } from '../../../io/json.ts';
import { nearest } from '../../../io/text.ts';
import type { Roots } from '../roots.ts';
import { respelled } from '../vocabulary.ts';
import type { Problem } from './finding.ts';
import { commandProblems } from './hook-commands.ts';
import { matcherProblem } from './hook-matchers.ts';

type Path = (string | number)[];

export interface HookProblem extends Problem {
  path: Path;
  /** `corrected` is for the key at `path`, not its value. */
  isKey?: true;
}

const EVENT_NAMES = Object.keys(HOOK_EVENTS);
/** Each type of hook, and the field that it needs. */
const NEEDS = new Map(
  Object.entries({
    command: 'command',
    prompt: 'prompt',
    agent: 'prompt',
    http: 'url',
    mcp_tool: 'tool',
  }),
);
const SHAPE = 'Write [{"matcher": "…", "hooks": [{"type": "command", "command": "…"}]}].';

function timeoutProblem(timeout: unknown): Problem | undefined {
  if (timeout === undefined) return undefined;
  if (typeof timeout !== 'number' || timeout <= 0) {
    return {
      description: 'The timeout is not a positive number.',
      propose: 'Give it in seconds, without quotes.',
    };
  }
  if (timeout < 1000) return undefined;
  return {
    description: `The timeout ${timeout} looks like milliseconds, but it counts seconds.`,
    // Whole minutes, such as 1800, may well be meant.
    advice: timeout % 60 === 0 && timeout % 500 !== 0,
    propose: `Write ${Math.ceil(timeout / 1000)}.`,
  };
}

function* checkHook(hook: JsonObject, path: Path, roots: Roots): Generator<HookProblem> {
  const { type, command, args, shell } = hook;
  const needed = typeof type === 'string' ? NEEDS.get(type) : undefined;
  if (!needed) {
    yield {
      path,
      description: 'The hook has no known type.',
      propose: `Set type to one of ${[...NEEDS.keys()].join(', ')}.`,
    };
  } else if (typeof hook[needed] !== 'string' || !hook[needed]) {
    yield { path, description: `The ${type} hook has no ${needed}.`, propose: `Add "${needed}".` };
  }
  const timeout = timeoutProblem(hook.timeout);
  if (timeout) yield { ...timeout, path: [...path, 'timeout'] };
  if (typeof command !== 'string' || shell === 'powershell') return;
  const words = Array.isArray(args) ? args.filter((arg) => typeof arg === 'string') : undefined;
  for (const problem of commandProblems(command, words, roots))
    yield { ...problem, path: [...path, 'command'] };
}

function unknownEvent(event: string, wiring: JsonObject): HookProblem {
  const spelling = respelled(event, EVENT_NAMES);
  const guess = spelling ?? nearest(event, EVENT_NAMES);
  const isOnlySpelling =
    Object.keys(wiring).filter((other) => spelling && respelled(other, [spelling])).length === 1;
  return {
    path: [event],
    isKey: true,
    description: `The hook event ${event} is unknown, so its hooks never run.${spelling ? ` It is spelled ${spelling}.` : ''}`,
    corrected: isOnlySpelling ? spelling : undefined,
    propose: guess ? `Move them to ${guess}.` : `Use one of ${EVENT_NAMES.join(', ')}.`,
  };
}

/** Checks the value of a `hooks` key. */
export function* checkHooks(wiring: unknown, roots: Roots): Generator<HookProblem> {
  if (!isObject(wiring)) {
    return yield {
      path: [],
      description: '"hooks" does not map events to hooks.',
      propose: 'Write {"hooks": {"Stop": […]}}.',
    };
  }
  for (const [event, groups] of Object.entries(wiring)) {
    if (!HOOK_EVENTS[event]) yield unknownEvent(event, wiring);
    if (!Array.isArray(groups)) {
      if (HOOK_EVENTS[event])
        yield { path: [event], description: `${event} is not a list.`, propose: SHAPE };
      continue;
    }
    for (const [index, group] of groups.entries()) {
      const path = [event, index];
      if (!isObject(group) || !Array.isArray(group.hooks) || !group.hooks.every(isObject)) {
        yield {
          path,
          description: `An entry of ${event} has no "hooks" list of objects.`,
          propose: SHAPE,
        };
        continue;
      }
      const matcher = HOOK_EVENTS[event] && matcherProblem(event, group.matcher);
      if (matcher) yield { ...matcher, path: [...path, 'matcher'] };
      for (const [position, hook] of group.hooks.entries())
        yield* checkHook(hook, [...path, 'hooks', position], roots);
    }
  }
}
