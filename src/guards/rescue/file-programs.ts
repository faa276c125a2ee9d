import { basename, dirname, isAbsolute, join } from 'node:path';
import { isFolder, realPath } from '../../io/files.ts';
import { pathFrom } from '../shell/folders.ts';
import { readArguments } from '../shell/options.ts';
import { usualProgram } from '../shell/programs.ts';
import type { Observer, Program } from '../shell/shell.ts';
import { isKnown, UNKNOWN } from '../shell/state.ts';

/** What a command other than git does to a path. Paths are absolute, and may be globs. */
export interface FileChange {
  command: string[];
  /** Removed or overwritten, if anything is there. */
  path: string;
  /** Only the folder `path` is known, and anything in it may be meant. */
  isGuess?: boolean;
  /** Where what replaces it is moved from. */
  movedFrom?: string;
  /** What replaces it is the command's own output. */
  isOutput?: boolean;
}

/** No line without one of these is worth following. hooks/launch-files.sh looks for the same. */
export const MAY_DESTROY = /\b(rm|unlink|remove-item|mv|cp|tee|truncate|dd)\b|-delete|>/i;

type Target = Pick<FileChange, 'path' | 'isGuess'>;

/** A link itself is what `rm` and `mv` act on, so only the folders above it are resolved. */
function targetOf(cwd: string, written: string): Target {
  const [known = ''] = written.split(UNKNOWN);
  if (!isKnown(cwd) && !isAbsolute(known)) return { path: UNKNOWN, isGuess: true };
  const [fixed = ''] = known.split('*');
  const name = written === fixed ? '' : fixed.replace(/^.*\//s, '');
  const start = pathFrom(cwd, fixed.slice(0, fixed.length - name.length) || '.');
  if (!isKnown(start) || !isKnown(written)) return { path: realPath(start), isGuess: true };
  if (written !== fixed) return { path: join(realPath(start), name + written.slice(fixed.length)) };
  return { path: join(realPath(dirname(start)), basename(start)) };
}

const TRANSFER_OPTIONS = 't|target-directory= T|no-target-directory n|no-clobber S|suffix=';

/** Each source of `mv` or `cp`, and where it arrives. */
function transfers(args: string[], cwd: string): [source: string, destination: string][] {
  const { options, words } = readArguments(args, TRANSFER_OPTIONS);
  const last = options.get('target-directory') ?? words.pop();
  if (!last || options.has('no-clobber')) return [];
  const isIntoFolder = isFolder(pathFrom(cwd, last)) && !options.has('no-target-directory');
  return words.map((source) => [source, isIntoFolder ? `${last}/${basename(source)}` : last]);
}

/** What `find … -delete` may remove. Only a single `-name` narrows that. */
function deletedByFind(args: string[]): string[] {
  if (!args.includes('-delete')) return [];
  const words = args.slice(args.findIndex((arg) => !/^-[HLP]$/.test(arg)));
  const expressionAt = words.findIndex((word) => /^[-(!]/.test(word));
  const starts = expressionAt > 0 ? words.slice(0, expressionAt) : ['.'];
  const nameAt = words.indexOf('-name');
  const hasChoices = words.some((word) => /^(-or?|-not|!|,)$/.test(word));
  const isNamed = nameAt >= 0 && nameAt < words.indexOf('-delete') && !hasChoices;
  return starts.map((start) => `${start}/${isNamed ? `**/${words[nameAt + 1]}` : UNKNOWN}`);
}

/** The files that each of these programs writes anew, from its arguments. */
const WRITERS: Record<string, (args: string[]) => string[]> = {
  tee(args) {
    const { options, words } = readArguments(args, 'a|append');
    return options.has('append') ? [] : words;
  },
  truncate: (args) => readArguments(args, 's|size= r|reference=').words,
  dd: (args) => args.flatMap((arg) => /^of=(.+)/s.exec(arg)?.[1] ?? []),
};

/** Reports what `rm`, `mv`, `cp`, `>` and their kin would destroy, and leaves the rest of each step to `observer`. */
export function watchingFiles(observer: Observer, changes: FileChange[]): Observer {
  const report = (change: FileChange) => isKnown(change.path) && changes.push(change);

  function removing(command: string[], cwd: string): void {
    for (const word of readArguments(command.slice(1), '').words.filter(Boolean)) {
      const target = targetOf(cwd, word);
      // After `mv a b`, to remove b is to lose what is still in a.
      const arrived = changes.find(({ path, movedFrom }) => movedFrom && path === target.path);
      report({ command, ...target });
      if (arrived?.movedFrom) report({ command, path: arrived.movedFrom });
    }
  }

  function moving(command: string[], cwd: string): void {
    for (const [source, destination] of transfers(command.slice(1), cwd)) {
      const from = targetOf(cwd, source);
      const movedFrom = from.isGuess ? undefined : from.path;
      report({ command, ...targetOf(cwd, destination), movedFrom });
    }
  }

  function copying(command: string[], cwd: string): void {
    for (const [, destination] of transfers(command.slice(1), cwd))
      report({ command, ...writtenThrough(cwd, destination) });
  }

  function finding(command: string[], cwd: string): void {
    for (const word of deletedByFind(command.slice(1))) report({ command, ...targetOf(cwd, word) });
  }

  function writing(command: string[], cwd: string): void {
    const [name = '', ...args] = command;
    for (const word of WRITERS[name]?.(args) ?? [])
      report({ command, ...writtenThrough(cwd, word), isOutput: true });
  }

  const watchers = new Map([
    ...['rm', 'unlink', 'remove-item'].map((name) => [name, removing] as const),
    ...Object.keys(WRITERS).map((name) => [name, writing] as const),
    ...Object.entries({ mv: moving, cp: copying, find: finding }),
  ]);
  return {
    ...observer,
    programFor(name): Program | undefined {
      const [watch, own] = [watchers.get(name), observer.programFor(name)];
      if (!watch) return own;
      return (args, state, shell) => {
        watch([name, ...args], state.cwd);
        return (own ?? usualProgram(name))(args, state, shell);
      };
    },
    onOverwrite: (target, { cwd }) =>
      void report({ command: ['>', target], ...writtenThrough(cwd, target), isOutput: true }),
  };
}

/** A write goes through a link, to the file behind it. */
function writtenThrough(cwd: string, written: string): Target {
  const target = targetOf(cwd, written);
  return { ...target, path: realPath(target.path) };
}
