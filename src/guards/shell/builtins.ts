import { holds } from './conditions.ts';
import { readArguments } from './options.ts';
import { type Program, variableIn } from './shell.ts';
import {
  afterChild,
  ended,
  isKnown,
  type State,
  statusOf,
  UNKNOWN,
  withEntry,
  withExport,
  withVariable,
} from './state.ts';

export function splitAssignment(word: string): [name: string, value: string | undefined] {
  const at = word.indexOf('=');
  return at < 0 ? [word, undefined] : [word.slice(0, at), word.slice(at + 1)];
}

const declare: Program = (args, state, { env }) => {
  const { options, words } = readArguments(args, '');
  const set = options.has('x') && !options.has('n') ? withExport : withVariable;
  let next = state;
  for (const [name, value] of words.map(splitAssignment))
    next = set(next, name, value ?? variableIn(next, env, name));
  return [ended(next, 'ok')];
};

const setAll = (names: string[], value: string, state: State): State =>
  names.reduce((next, name) => withVariable(next, name, value), state);

const read: Program = (args, state) => {
  const { options, words } = readArguments(args, 'a= d= n= p= t= u=');
  const names = [...words, options.get('a') ?? 'REPLY'];
  const isPlain =
    isKnown(state.input) && words.length < 2 && !options.has('a') && !options.has('d');
  if (!isPlain) return [ended({ ...setAll(names, UNKNOWN, state), input: UNKNOWN }, 'unknown')];
  const end = state.input.indexOf('\n');
  const line = end < 0 ? state.input : state.input.slice(0, end);
  const input = state.input.slice(line.length + 1);
  return [ended({ ...setAll(names.slice(0, 1), line.trim(), state), input }, statusOf(end >= 0))];
};

const readLines: Program = (args, state, shell) => read(args, { ...state, input: UNKNOWN }, shell);

const jump =
  (flow: State['flow']): Program =>
  ([code], state) => {
    const status =
      code === undefined ? state.status : statusOf(code === UNKNOWN ? undefined : code === '0');
    return [{ ...state, status, flow }];
  };

const succeed: Program = (_, state) => [ended(state, 'ok')];

export const builtins: Record<string, Program> = {
  ':': succeed,
  true: succeed,
  shopt: succeed,
  false: (_, state) => [ended(state, 'failed')],
  test: (args, state) => [ended(state, statusOf(holds(args, state)))],
  '[': (args, state) => [ended(state, statusOf(holds(args.slice(0, -1), state)))],
  exit: jump('exit'),
  return: jump('return'),
  break: jump('break'),
  continue: jump('continue'),
  declare,
  typeset: declare,
  local: declare,
  readonly: declare,
  export: (args, state, shell) => declare(['-x', ...args], state, shell),
  unset: (args, state) => [ended(setAll(readArguments(args, '').words, '', state), 'ok')],
  read,
  mapfile: readLines,
  readarray: readLines,
  shift: ([amount = '1'], state) => [
    ended({ ...state, args: state.args.toSpliced(1, Number(amount)) }, 'ok'),
  ],
  set(args, state) {
    const { options, words, dashesAt } = readArguments(args, 'o=', { optionsFirst: true });
    if (words[0]?.startsWith('+')) return [ended({ ...state, stopsOnError: false }, 'ok')];
    const stopsOnError = state.stopsOnError || options.has('e') || options.get('o') === 'errexit';
    const given =
      words.length || dashesAt !== undefined ? state.args.slice(0, 1).concat(words) : state.args;
    return [ended({ ...state, stopsOnError, args: given }, 'ok')];
  },
  alias(args, state) {
    let { aliases } = state;
    for (const [name, value] of args.map(splitAssignment))
      if (value) aliases = withEntry(aliases, name, value);
    return [ended({ ...state, aliases }, 'ok')];
  },
  eval: (args, state, shell) => shell.runSource(args.join(' '), state),
  // When a trap fires is not known, so its commands are judged where it is set.
  trap: ([source = ''], state, shell) =>
    shell.runSource(source, state).map((end) => afterChild(state, end)),
};
