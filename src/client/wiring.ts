/** One entry of a hooks.json, or of `hooks` in a settings file. */
export interface WiredHook {
  type: string;
  command: string;
  args?: string[];
  if?: string;
  timeout?: number;
}

export type Wiring = Record<string, { matcher?: string; hooks: WiredHook[] }[]>;

/** Plain names and `a|b` lists match exactly; anything else is a regular expression. */
export function matcherAccepts(matcher: string | undefined, subject: string): boolean {
  if (!matcher || matcher === '*') return true;
  return /^[\w|]+$/.test(matcher) ? matcher.split('|').includes(subject) : new RegExp(matcher).test(subject);
}

interface Routable {
  hook_event_name: string;
  tool_name?: string;
  source?: string;
  tool_input?: { command?: string };
}

/** Understands `Tool(glob)` over a whole command, which is all that this plugin's own wiring uses. */
function conditionHolds(condition: string | undefined, event: Routable): boolean {
  const [, tool, glob] = /^(\w+)\((.*)\)$/.exec(condition ?? '') ?? [];
  const command = event.tool_input?.command;
  if (glob === undefined || command === undefined) return true;
  const pattern = glob.replace(/[^\w\s*]/g, '\\$&').replaceAll('*', '.*');
  return tool === event.tool_name && new RegExp(`^${pattern}$`, 's').test(command);
}

/** The hooks that the client would start for an event. */
export function hooksFor(wiring: Wiring, event: Routable): WiredHook[] {
  return (wiring[event.hook_event_name] ?? [])
    .filter(({ matcher }) => matcherAccepts(matcher, event.tool_name ?? event.source ?? ''))
    .flatMap(({ hooks }) => hooks)
    .filter((hook) => conditionHolds(hook.if, event));
}
