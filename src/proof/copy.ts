import { join, relative } from 'node:path';
import { environmentStamp, type Ignored, ignoredIn } from '../git/snapshots/ignored.ts';
import { lightSnapshot } from '../git/snapshots/large-files.ts';
import { openScratch, type Scratch } from '../git/snapshots/scratch.ts';
import { openStore, type Store } from '../git/snapshots/store.ts';
import type { Version } from '../git/snapshots/trees.ts';
import { messageOf } from '../io/errors.ts';
import { relativePath } from '../io/files.ts';
import { type CheckResult, runCheck } from './run-check.ts';
import type { CheckOptions } from './runners/options.ts';

/** How a state is made ready before the command runs. */
export interface Preparation {
  /** Ignored build products to leave out, from the top of the repository. */
  withheld?: string[];
  build?: string;
}

export interface CopyRunOptions extends Preparation {
  only?: string[];
  reports?: string[];
  timeoutSeconds?: number;
  /** Runs it although the result for these inputs is known. */
  again?: boolean;
  /** Does not look for the files that the run wrote, which takes a while in a large copy. */
  ignoresWritten?: boolean;
}

interface CopyRun {
  result: CheckResult;
  failedBuild?: CheckResult;
  /** Files that git would track and the run wrote, from the project's top. */
  written: string[];
}

/** The project at one moment, and a scratch copy in which to try variations of it. */
export interface ProjectCopy {
  store: Store;
  tree: string;
  ignored(): Ignored;
  /** Changes when packages are installed. */
  environment(): string;
  /** Runs a command with these files replaced, once for the same inputs. */
  run(command: string, versions: Map<string, Version>, options?: CopyRunOptions): Promise<CopyRun>;
  close(): void;
}

const notRun = (command: string, error: unknown): CheckResult => ({
  command,
  passed: false,
  exitCode: null,
  ending: `no copy could be made: ${messageOf(error)}`,
  timedOut: false,
  output: '',
  seconds: 0,
});

/** A check that names the project by its full path would otherwise run there. */
function withPathMoved(command: string, from: string, to: string): string {
  const [head = '', ...rest] = command.split(from);
  return head + rest.map((after) => (/^($|[/'"\s;&|)])/.test(after) ? to : from) + after).join('');
}

/** Commands run in the twin of `root`. By default the copy is of the files as they are now. */
export function copyOf(
  store: Store,
  root: string,
  options: CheckOptions,
  tree = lightSnapshot(store),
): ProjectCopy {
  const known = new Map<string, CopyRun>();
  let listing: Ignored | undefined;
  let scratch: Scratch | undefined;
  let fault: unknown;
  function ignored(): Ignored {
    listing ??= ignoredIn(store);
    return listing;
  }

  async function runIn(place: Scratch, command: string, limits: CopyRunOptions) {
    const { only, reports, timeoutSeconds = options.timeoutSeconds } = limits;
    const cwd = join(place.root, relative(store.root, root));
    const inCopy = withPathMoved(command, store.root, place.root);
    const settings = {
      ...options,
      env: place.env,
      only,
      reports,
      timeoutSeconds,
      leaveNothing: true,
    };
    return Object.assign(await runCheck(inCopy, cwd, settings, { command, cwd: root }), {
      command,
    });
  }

  const run: ProjectCopy['run'] = async (command, versions, runOptions = {}) => {
    const { withheld = [], build, only, again } = runOptions;
    const key = JSON.stringify([command, [...versions].sort(), withheld, build, only]);
    const earlier = again ? undefined : known.get(key);
    if (earlier) return earlier;
    try {
      if (fault) throw fault;
      scratch ??= openScratch(store, ignored());
      scratch.show(tree, versions, withheld);
    } catch (error) {
      // From here on nothing passes in the copy, so no failure there can count.
      fault = error;
      return { result: notRun(command, error), written: [] };
    }
    const built = build ? await runIn(scratch, build, {}) : undefined;
    const result = await runIn(scratch, command, runOptions);
    const paths = runOptions.ignoresWritten ? [] : scratch.written();
    const written = paths.map((path) => relativePath(root, join(store.root, path)));
    const outcome = { result, failedBuild: built?.passed ? undefined : built, written };
    if (!again) known.set(key, outcome);
    return outcome;
  };

  return {
    store,
    tree,
    ignored,
    environment: () => environmentStamp(store.root, ignored()),
    run,
    close: () => scratch?.remove(),
  };
}

/** Gives a copy to an action, and clears it away however that ends. There is none without git. */
export async function withCopy<T>(
  root: string,
  options: CheckOptions,
  action: (copy: ProjectCopy | undefined) => T | Promise<T>,
  store = openStore(root, options.env),
): Promise<T> {
  const copy = store && copyOf(store, root, options);
  try {
    return await action(copy);
  } finally {
    copy?.close();
  }
}
