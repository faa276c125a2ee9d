import type { SyntaxNode } from 'unbash';
import type { Env } from '../../io/env.ts';
import { type State, UNKNOWN } from './state.ts';

/** Runs a command on paper: the states that it may end in. */
export type Program = (args: string[], state: State, shell: Shell) => State[];

/** What the caller brings to a script. */
export interface Observer {
  env: Env;
  /** The caller's own model of a program, by its name without folder or `.exe`. */
  programFor(name: string): Program | undefined;
  /** Told of each file that a redirection empties, as it is written. */
  onOverwrite?(target: string, state: State): void;
  /** Runs one command from each state that can reach it, so that the caller can tell "always" from "sometimes". */
  fromEach(states: State[], run: (state: State) => State[]): State[];
}

/** The interpreter, as its parts see it. */
export interface Shell extends Observer {
  run(node: SyntaxNode, states: State[]): State[];
  runSource(source: string, state: State): State[];
  /** A built-in or a program, with its arguments already expanded. Functions and aliases are not looked up. */
  runArguments(words: string[], state: State): State[];
  /** Counts against the limit on steps. */
  spend(steps: number): void;
}

/** The shell that Claude uses has read a profile, so a variable that the client lacks may still be set. */
export const variableIn = (state: State, env: Env, name: string): string =>
  name === 'PWD' ? state.cwd : (state.variables.get(name) ?? env[name] ?? UNKNOWN);

/** As a program would see it; empty when it is not set. */
export const environmentValue = (state: State, env: Env, name: string): string =>
  state.exported.has(name) || name in env ? variableIn(state, env, name) : '';
