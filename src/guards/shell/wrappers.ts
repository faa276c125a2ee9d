import { splitAssignment } from './builtins.ts';
import { pathFrom } from './folders.ts';
import { merge } from './merge.ts';
import { readArguments } from './options.ts';
import type { Program, Shell } from './shell.ts';
import {
  afterChild,
  ended,
  isKnown,
  type State,
  UNKNOWN,
  withExport,
  withVariable,
} from './state.ts';

/** Runs `source` in a new shell, which sees only exported variables. `args` starts at `$0`. */
export function runChildShell(
  source: string,
  args: string[],
  state: State,
  shell: Shell,
  stopsOnError = false,
) {
  const seen = (name: string) => state.exported.has(name) || name in shell.env;
  const variables = new Map(
    [...state.variables].map(([name, value]) => [name, seen(name) ? value : '']),
  );
  const child = { ...state, variables, args, savedFolders: [], stopsOnError };
  return shell.runSource(source, child).map((end) => afterChild(state, end));
}

/** Something that is not followed: it may print anything, fail, and change files. */
export const runOpaque = (state: State): State[] => [
  ended({ ...state, touchedFiles: true, ranUnfollowed: true }, 'unknown', UNKNOWN),
];

const STANDARD_INPUT = ['-', '/dev/stdin', '/dev/fd/0'];

/** Leaves out what switches an option off: `+e`, and `+o posix` with its name. */
function withoutPlusOptions(args: string[]): string[] {
  const isName = (index: number) => /^\+[a-z]*o$/i.test(args[index - 1] ?? '');
  return args.filter((arg, index) => !/^\+[a-z]+$/i.test(arg) && !isName(index));
}

const childShell: Program = (args, state, shell) => {
  const { options, words } = readArguments(withoutPlusOptions(args), 'o= O= rcfile= init-file=', {
    optionsFirst: true,
  });
  if (options.has('n')) return [ended(state, 'unknown')];

  const stopsOnError = options.has('e') || options.get('o') === 'errexit';
  const [first = '-', ...rest] = words;
  if (options.has('c'))
    return runChildShell(first, rest.length ? rest : ['sh'], state, shell, stopsOnError);

  const namesInput = STANDARD_INPUT.includes(first);
  if (!namesInput && !options.has('s')) return runOpaque(state);
  const given = ['sh', ...(namesInput ? rest : words)];
  return runChildShell(state.input, given, { ...state, input: UNKNOWN }, shell, stopsOnError);
};

/** A program that runs the command after its own options, `ownWords` words, and any `NAME=value`. */
const wrapper =
  (spec = '', ownWords = 0): Program =>
  (args, state, shell) => {
    const { options, words } = readArguments(args, spec, { optionsFirst: true });
    const rest = [...(options.get('split-string')?.split(/\s+/) ?? []), ...words.slice(ownWords)];
    const start = rest.findIndex((word) => !/^(\w+=|-$)/.test(word));
    if (start < 0) return [ended(state, 'unknown', UNKNOWN)];
    let child = { ...state, cwd: pathFrom(state.cwd, options.get('chdir') ?? '.') };
    if (options.has('unset')) child = withVariable(child, options.get('unset') ?? '', '');
    for (const [name, value = ''] of rest.slice(0, start).map(splitAssignment))
      child = withExport(child, name, value);
    return shell.runArguments(rest.slice(start), child).map((end) => afterChild(state, end));
  };

/** A tool that runs a command in its own environment, as in `uv run git commit`. */
const launcher: Program = ([verb, ...args], state, shell) =>
  verb === 'run' || verb === 'exec' ? wrapper()(args, state, shell) : runOpaque(state);

function runEach(commands: string[][], state: State, shell: Shell): State[] {
  let states = [state];
  for (const words of commands) {
    const run = (from: State) =>
      shell.runArguments(words, from).map((end) => afterChild(from, end));
    states = merge(shell.fromEach(states, run));
  }
  return states;
}

const xargs: Program = (args, state, shell) => {
  const spec =
    'I= i|replace? n|max-args= L= P|max-procs= d|delimiter= a|arg-file= E= s|max-chars= J=';
  const { options, words } = readArguments(args, spec, { optionsFirst: true });
  const input = isKnown(state.input) && !options.has('arg-file') ? state.input.trim() : UNKNOWN;
  const marker =
    options.get('I') ?? (options.has('replace') ? options.get('replace') || '{}' : undefined);
  const items = input.split(marker ? '\n' : /\s+/).filter(Boolean);
  shell.spend(items.length * words.length);
  const command = words.length ? words : ['echo'];
  if (marker) {
    const filled = (item: string) => command.map((word) => word.replaceAll(marker, () => item));
    return runEach(items.map(filled), state, shell);
  }
  const batches = options.get('max-args') === '1' ? items.map((item) => [item]) : [items];
  const commands = batches.map((batch) => command.concat(batch));
  return runEach(commands, state, shell);
};

const find: Program = (args, state, shell) => {
  const start = args.findIndex((arg) => /^-(exec|ok)(dir)?$/.test(arg));
  if (start < 0) return [ended(state, 'unknown', UNKNOWN)];
  const end = args.findIndex((arg, index) => index > start && (arg === ';' || arg === '+'));
  const words = args
    .slice(start + 1, end < 0 ? undefined : end)
    .map((arg) => arg.replaceAll('{}', UNKNOWN));
  const cwd = args[start]?.endsWith('dir') ? UNKNOWN : state.cwd;
  const states = shell
    .runArguments(words, { ...state, cwd })
    .map((child) => afterChild(state, child));
  return end < 0
    ? states
    : states.flatMap((next) => shell.runArguments(['find', ...args.slice(end)], next));
};

const inSameShell: Program = (args, state, shell) => {
  const { options, words } = readArguments(args, 'a=', { optionsFirst: true });
  const onlyLooksUp = options.has('v') || options.has('V');
  return shell.runArguments(onlyLooksUp ? ['which', ...words] : words, state);
};

export const wrappers: Record<string, Program> = {
  ...Object.fromEntries(['sh', 'bash', 'zsh', 'dash', 'ksh'].map((name) => [name, childShell])),
  ...Object.fromEntries(
    ['uv', 'poetry', 'pipenv', 'pdm', 'bundle', 'pnpm', 'op'].map((name) => [name, launcher]),
  ),
  command: inSameShell,
  builtin: inSameShell,
  exec: (args, state, shell) =>
    inSameShell(args, state, shell).map(
      (end): State => (args.length ? { ...end, flow: 'exit' } : end),
    ),
  env: wrapper('u|unset= C|chdir= S|split-string='),
  sudo: wrapper(
    'u|user= g|group= D|chdir= h|host= p|prompt= C|close-from= R|chroot= T|command-timeout=',
  ),
  doas: wrapper('u='),
  timeout: wrapper('s|signal= k|kill-after=', 1),
  time: wrapper('f|format= o|output='),
  nice: wrapper('n|adjustment='),
  ionice: wrapper('c|class= n|classdata='),
  stdbuf: wrapper('i|input= o|output= e|error='),
  flock: wrapper('w|timeout= E|conflict-exit-code=', 1),
  watch(args, state, shell) {
    const { words } = readArguments(args, 'n|interval=', { optionsFirst: true });
    return runChildShell(words.join(' '), ['sh'], state, shell);
  },
  caffeinate: wrapper('t= w='),
  nohup: wrapper(),
  setsid: wrapper(),
  noglob: wrapper(),
  xargs,
  find,
};
