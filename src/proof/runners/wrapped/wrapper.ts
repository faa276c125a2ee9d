import type { Env } from '../../../io/env.ts';
import type { RunRecord } from '../records.ts';

/** One call of a test runner, as the project's command made it. */
export interface Call {
  program: string;
  args: string[];
  cwd: string;
  env: Env;
  /** The wanted test files, as absolute paths. */
  only?: string[];
  /** A path that the runner may write its own report to. */
  spareFile: string;
  print(line: string, stream?: 1 | 2): void;
  record(...records: RunRecord[]): void;
  /** Runs the real program, and gives its exit code. `merged` keeps stderr in order with stdout. */
  run(
    args: string[],
    onLine: (line: string, stream: 1 | 2) => void,
    options?: { merged?: boolean; env?: Env },
  ): Promise<number>;
}

export interface Wrapper {
  accepts(program: string, args: string[]): boolean;
  /** Gives the exit code. */
  run(call: Call): Promise<number>;
}

const KEPT = 6000;

/** Adds a line to a message, of which the start and the end are kept. */
export function withLine(message: string | undefined, line: string): string {
  const text = `${message ?? ''}${line}\n`;
  return text.length > KEPT ? text.slice(0, KEPT / 3) + text.slice(-KEPT / 3) : text;
}
