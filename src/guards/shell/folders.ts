import { isAbsolute, resolve } from 'node:path';
import { foldersUpFrom, isFile, isFolder } from '../../io/files.ts';
import { readArguments } from './options.ts';
import { type Program, variableIn } from './shell.ts';
import { ended, isKnown, type State, UNKNOWN, withFact, withVariable } from './state.ts';

const MAX_PATH = 1024;

/** Absolute, or wholly unknown. */
export function pathFrom(cwd: string, written: string): string {
  // Git Bash writes C:\x as /c/x.
  const path =
    process.platform === 'win32' ? written.replace(/^\/([a-z])(\/|$)/i, '$1:/') : written;
  if (!isKnown(path) || path.includes('*')) return UNKNOWN;
  const absolute = isAbsolute(path) ? resolve(path) : isKnown(cwd) && resolve(cwd, path);
  return absolute && absolute.length <= MAX_PATH ? absolute : UNKNOWN;
}

/** Undefined when an earlier program may have made it. */
export function folderExists(state: State, path: string): boolean | undefined {
  if (!isKnown(path)) return undefined;
  const recorded = state.facts.get(`folder ${path}`);
  if (recorded === undefined ? isFolder(path) : recorded === 'made') return true;
  if (recorded === 'removed' && !state.ranUnfollowed) return false;
  return state.touchedFiles && !isFile(path) ? undefined : false;
}

export function withFolder(state: State, path: string): State {
  if (!isKnown(path)) return { ...state, touchedFiles: true, ranUnfollowed: true };
  let next = state;
  for (const folder of foldersUpFrom(path)) {
    if (folderExists(state, folder)) break;
    next = withFact(next, `folder ${folder}`, 'made');
  }
  return next;
}

export const withoutFolder = (state: State, path: string): State =>
  withFact(state, `folder ${path}`, 'removed');

/** All unknown folders have the same name, so what was learnt about one must not be taken to hold for the next. */
export function enteringUnknownFolder(state: State): State {
  const kept = [...state.facts].filter(([key]) => isKnown(key));
  return kept.length === state.facts.size ? state : { ...state, facts: new Map(kept) };
}

function enter(state: State, target: string, savedFolders = state.savedFolders): State[] {
  const cwd = pathFrom(state.cwd, target);
  const exists = folderExists(state, cwd);
  const moving = isKnown(cwd) ? state : enteringUnknownFolder(state);
  const inside = ended({ ...withVariable(moving, 'OLDPWD', state.cwd), cwd, savedFolders }, 'ok');
  if (exists === undefined) return [inside, ended(state, 'failed')];
  return [exists ? inside : ended(state, 'failed')];
}

export const folderPrograms: Record<string, Program> = {
  cd(args, state, { env }) {
    const [target = variableIn(state, env, 'HOME'), extra] = readArguments(args, '').words;
    if (extra !== undefined) return [ended(state, 'failed')];
    return enter(state, target === '-' ? (state.variables.get('OLDPWD') ?? UNKNOWN) : target);
  },
  pushd([target], state) {
    const [top, ...rest] = state.savedFolders;
    if (target === undefined)
      return top ? enter(state, top, [state.cwd, ...rest]) : [ended(state, 'failed')];
    const rotates = /^[+-]/.test(target);
    return enter(state, rotates ? UNKNOWN : target, [state.cwd, ...state.savedFolders]);
  },
  popd(args, state) {
    const [top, ...rest] = state.savedFolders;
    return top ? enter(state, args.length ? UNKNOWN : top, rest) : [ended(state, 'failed')];
  },
  pwd: (_, state) => [ended(state, 'ok', `${state.cwd}\n`)],
  mkdir(args, state) {
    const paths = readArguments(args, 'm|mode=').words.map((path) => pathFrom(state.cwd, path));
    return [ended(paths.reduce(withFolder, state), 'unknown')];
  },
  mktemp(args, state, { env }) {
    const { options, words } = readArguments(args, 'd|directory');
    const makesFolder = options.delete('directory');
    if (options.size > 0 || words.length) return [ended(state, 'ok', UNKNOWN)];
    const path = pathFrom(env.TMPDIR || '/tmp', `tmp.new-${state.facts.size}`);
    return [ended(makesFolder ? withFolder(state, path) : state, 'ok', `${path}\n`)];
  },
};
