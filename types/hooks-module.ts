// The small part of Claude Code's interface for hooks modules that the live view uses.

/** Made by the client, and only handed back to it. */
export type Drawing = object;

export interface Elements {
  Box: unknown;
  Text: unknown;
}

export interface Client {
  plugin: { root: string };
  session: { root(): Promise<string> };
  clock: { after(milliseconds: number, job: () => unknown): unknown };
  command: {
    register(command: { name: string; description: string; immediate: true }): Promise<unknown>;
  };
  process: {
    run(
      argv: string[],
      options: { env: Record<string, string> },
    ): Promise<{ exitCode: number; stdout: string; stderr: string }>;
  };
  ui: {
    resolve(event: RenderEvent): Elements;
    invalidate(event: 'ui.render'): unknown;
    open(pane: {
      id: string;
      title: string;
      rows: number;
      focus: true;
      closeOnEscape: true;
    }): Promise<{ isPlaced?: boolean } | undefined>;
  };
}

interface RenderEvent {
  props: { bodyColumns?: number; hasSurvey?: boolean };
}

/** `next` lets other plugins, and then the client, deal with the event. */
type Hook<Event> = (client: Client, event: Event, next: (event: Event) => unknown) => unknown;

export interface On {
  (name: 'session.start' | 'turn.start' | 'turn.complete', hook: Hook<object>): void;
  (name: 'tool.call', hook: Hook<{ tool: string }>): void;
  (name: 'command.run', only: { command: string }, hook: Hook<object>): void;
  (
    name: 'ui.render',
    only: { component: 'AbovePrompt' | 'Pane'; requestId?: string },
    hook: Hook<RenderEvent>,
  ): void;
}
