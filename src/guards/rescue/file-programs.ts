import { basename, dirname, isAbsolute, join } from 'node:path';
import { isFolder, realPath } from '../../io/files.ts';
import { pathFrom } from '../shell/folders.ts';
import { readArguments } from '../shell/options.ts';
import type { Observer, Program } from '../shell/shell.ts';
import { isKnown, UNKNOWN } from '../shell/state.ts';
import { runOpaque } from '../shell/wrappers.ts';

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

/** Reports what `rm`, `mv`, `cp` and `>` would destroy, and leaves the rest of each step to `observer`. */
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

  const watchers = new Map(
    Object.entries({ rm: removing, 'remove-item': removing, mv: moving, cp: copying }),
  );
  return {
    ...observer,
    programFor(name): Program | undefined {
      const [watch, own] = [watchers.get(name), observer.programFor(name)];
      if (!watch) return own;
      return (args, state, shell) => {
        watch([name, ...args], state.cwd);
        return own?.(args, state, shell) ?? runOpaque(state);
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
