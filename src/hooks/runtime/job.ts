import type { HookEvent, ShellEvent } from '../../../types/hooks.ts';
import type { Config, HookName } from '../../config/schema.ts';
import type { Host } from '../../io/host.ts';
import type { Memory } from '../../io/memory.ts';

export interface JobContext {
  host: Host;
  config: Config;
  memory: Memory;
  /** Tells the person of a fault, once per message and conversation. */
  warn(message: string): void;
}

export interface Answer {
  /** For the model. */
  context?: string;
  /** For the person; costs the model nothing. */
  notice?: string;
  /** Refuses a tool call, with this reason. */
  deny?: string;
  /** Leaves a tool call to the person, with this reason. */
  ask?: string;
  /** Runs this input without the person's permission prompt, unless another job refuses or asks. */
  allow?: ShellEvent['tool_input'];
  /** Stops a slash command before any model call, with this reason. */
  block?: string;
}

/** One thing that a hook does. A job that throws is reported, and the others still run. */
export interface Job<Event extends HookEvent> {
  /** What the person is told has failed, such as "the type check". */
  name: string;
  /** The job is skipped when this hook is switched off. */
  enabledBy?: HookName;
  run(event: Event, context: JobContext): Answer | undefined | Promise<Answer | undefined>;
}
