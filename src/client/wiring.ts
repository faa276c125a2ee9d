import { HOOK_EVENTS } from './hook-events.ts';

/** One entry of a hooks.json, or of `hooks` in a settings file. */
export interface WiredHook {
  type: string;
  command: string;
  args?: string[];
  if?: string;
  timeout?: number;
}

export type Wiring = Record<string, { matcher?: string; hooks: WiredHook[] }[]>;

/** Older names that a matcher may still use. */
const FORMER_NAMES: Record<string, string> = { Agent: 'Task' };

/** The names in a matcher such as `Edit|Write` or `Edit, Write`; undefined for a regular expression. */
export const namesInMatcher = (matcher: string): string[] | undefined =>
  /^[\w|, -]+$/.test(matcher)
    ? matcher.split(/[|,]/).flatMap((name) => name.trim() || [])
    : undefined;

/** Names match exactly, and a regular expression anywhere. One that does not compile matches nothing. */
export function matcherAccepts(matcher: string | undefined, subject: string): boolean {
  if (!matcher || matcher === '*') return true;
  const spellings = [subject, FORMER_NAMES[subject] ?? subject];
  const names = namesInMatcher(matcher);
  try {
    return spellings.some(
      (spelling) => names?.includes(spelling) ?? new RegExp(matcher).test(spelling),
    );
  } catch {
    return false;
  }
}

interface Routable {
  hook_event_name: string;
  tool_name?: string;
  tool_input?: { command?: string };
}

/** Understands `Tool` and `Tool(glob)` over a shell command or one of its parts. Other conditions count as met. */
function conditionHolds(condition: string | undefined, event: Routable): boolean {
  const [, tool, glob] = /^(\w+)(?:\((.*)\))?$/.exec(condition ?? '') ?? [];
  const command = event.tool_input?.command;
  if (tool === undefined || event.tool_name === undefined) return true;
  if (tool !== event.tool_name) return false;
  if (glob === undefined || command === undefined) return true;
  const source = glob
    .replace(/:\*$/, ' *')
    .replace(/[^\w\s*]/g, '\\$&')
    .replaceAll('*', '.*')
    .replace(/ \.\*$/, '( .*)?');
  const pattern = new RegExp(`^${source}$`, 's');
  return [command, ...command.split(/[;&|\n]+/)].some((part) => pattern.test(part.trim()));
}

/** The hooks that the client would start for an event. Events with nothing to match ignore the matcher. */
export function hooksFor<Event extends Routable>(wiring: Wiring, event: Event): WiredHook[] {
  const field = HOOK_EVENTS[event.hook_event_name]?.matches;
  const subject = field && String(event[field as keyof Event] ?? '');
  return (wiring[event.hook_event_name] ?? [])
    .filter(({ matcher }) => subject === undefined || matcherAccepts(matcher, subject))
    .flatMap(({ hooks }) => hooks)
    .filter((hook) => conditionHolds(hook.if, event));
}

/** Past this many characters of a hook's context, the client sends the model a preview and a file path. */
export const MAX_CONTEXT = 10_000;
