import type { Function as FunctionNode } from 'unbash';
import { LIMITS, Unfollowable } from './limits.ts';

/** Stands for text that is only known at run time. No real argument can hold this character. */
export const UNKNOWN = '\0';
export const isKnown = (text: string): boolean => !text.includes(UNKNOWN);

export type Status = 'ok' | 'failed' | 'unknown';
type Table = ReadonlyMap<string, string>;

/** One way that things may stand at a point in a script. */
export interface State {
  readonly cwd: string;
  /** What `pushd` has saved, latest first. */
  readonly savedFolders: readonly string[];
  /** Those that the script has set; an unset one is empty. */
  readonly variables: Table;
  readonly exported: ReadonlySet<string>;
  /** `$0`, `$1` and so on. */
  readonly args: readonly string[];
  readonly functions: ReadonlyMap<string, FunctionNode>;
  readonly aliases: Table;
  readonly stopsOnError: boolean;
  readonly input: string;
  /** What has been printed, while a pipe or a substitution is listening. */
  readonly output: string | undefined;
  /** What the script has changed outside the shell, which outlives a subshell. */
  readonly facts: Table;
  /** A program has run that may have changed files in ways that `facts` does not record. */
  readonly touchedFiles: boolean;
  /** A program has run that is not followed at all, so it may have made branches and repositories too. */
  readonly ranUnfollowed: boolean;
  readonly status: Status;
  readonly flow: 'running' | 'exit' | 'return' | 'break' | 'continue';
}

export const initialState = (cwd: string): State => ({
  cwd,
  savedFolders: [],
  variables: new Map(),
  exported: new Set(),
  args: ['bash'],
  functions: new Map(),
  aliases: new Map(),
  stopsOnError: false,
  input: UNKNOWN,
  output: undefined,
  facts: new Map(),
  touchedFiles: false,
  ranUnfollowed: false,
  status: 'ok',
  flow: 'running',
});

export function withEntry<Value>(table: ReadonlyMap<string, Value>, key: string, value: Value) {
  if (table.get(key) === value) return table;
  if (table.size >= LIMITS.names) throw new Unfollowable(`sets more than ${LIMITS.names} names`);
  return new Map(table).set(key, value);
}

export const withFact = (state: State, key: string, value: string): State => ({
  ...state,
  facts: withEntry(state.facts, key, value),
});

export const withVariable = (state: State, name: string, value: string): State => ({
  ...state,
  variables: withEntry(state.variables, name, value),
});

export const withExport = (state: State, name: string, value: string): State => ({
  ...withVariable(state, name, value),
  exported: state.exported.has(name) ? state.exported : new Set(state.exported).add(name),
});

/** The state once a command has ended with `status`, having printed `text`. */
export function ended(state: State, status: Status, text = ''): State {
  const addsNothing = state.output === undefined || (text === UNKNOWN && state.output === UNKNOWN);
  return { ...state, status, output: addsNothing ? state.output : state.output + text };
}

export const statusOf = (succeeded: boolean | undefined): Status =>
  succeeded === undefined ? 'unknown' : succeeded ? 'ok' : 'failed';

/** Back in `parent`, after a subshell or another process has ended as `child`. */
export function afterChild(parent: State, child: State): State {
  const { facts, touchedFiles, ranUnfollowed, status, output } = child;
  return { ...parent, facts, touchedFiles, ranUnfollowed, status, output };
}
