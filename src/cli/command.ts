import type { Host } from '../io/host.ts';

interface Option {
  help: string;
  /** What the value is called in the help. Without it, the option is a switch. */
  value?: string;
  repeatable?: true;
  choices?: readonly string[];
}

export type Options = Record<string, Option>;

type ValueOf<O extends Option> = O extends { repeatable: true }
  ? string[]
  : O extends { choices: readonly (infer Choice)[] }
    ? Choice
    : O extends { value: string }
      ? string
      : boolean;

export type Paint = (colour: 'bold' | 'dim' | 'red' | 'green' | 'yellow', text: string) => string;

export interface Call<O extends Options = Options> {
  /** Already checked against the command's `args`. */
  args: string[];
  options: { [Name in keyof O]?: ValueOf<O[Name]> };
  host: Host;
  /** Empty at a terminal. */
  readStdin(): string;
  /** A line on stderr while the command is still working. */
  progress(line: string): void;
  paint: Paint;
}

export interface Outcome {
  /** Printed with `--json`. */
  json: object;
  text: string;
  /** A finding or a refusal: exit code 1. */
  failed?: boolean;
}

/** Throw a Refusal for exit code 1, or a UsageError for 2. */
export interface Command<O extends Options = Options> {
  /** The words after `workflow`, such as `task done`. */
  name: string;
  /** As the help shows them: `<required> [optional] [many...]`. */
  args?: string;
  summary: string;
  options?: O;
  run(call: Call<O>): Outcome | Promise<Outcome>;
}

/** Types `call.options` from the declared options. */
export const command = <const O extends Options>(definition: Command<O>): Command =>
  definition as unknown as Command;
