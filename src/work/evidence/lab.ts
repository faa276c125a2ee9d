import { join, relative } from 'node:path';
import type { WorkSettings } from '../../config/schema.ts';
import { environmentStamp, type Ignored, ignoredIn } from '../../git/snapshots/ignored.ts';
import { openScratch, type Scratch } from '../../git/snapshots/scratch.ts';
import { openStore, type Store } from '../../git/snapshots/store.ts';
import { snapshot, type Version } from '../../git/snapshots/trees.ts';
import { messageOf } from '../../io/errors.ts';
import { memo } from '../../io/memo.ts';
import { type CheckOptions, type CheckResult, runCheck } from '../../proof/run-check.ts';

export interface ProofOptions extends CheckOptions {
  settings: WorkSettings['proof'];
}

/** The project at one moment, and a scratch copy in which to try variations of it. */
export interface Lab {
  store: Store;
  tree: string;
  environment(): string;
  /** Runs a command with these files replaced, once for the same inputs. */
  run(
    command: string,
    versions: Map<string, Version>,
    timeoutSeconds?: number,
  ): Promise<CheckResult>;
  close(): void;
}

const notRun = (command: string, error: unknown): CheckResult => ({
  command,
  passed: false,
  exitCode: null,
  ending: `no copy could be made: ${messageOf(error)}`,
  timedOut: false,
  seconds: 0,
  output: '',
});

/** Undefined without git. */
export function openLab(root: string, options: ProofOptions, tree?: string): Lab | undefined {
  const store = openStore(root, options.env);
  if (!store) return undefined;
  const base = tree ?? snapshot(store);
  const results = new Map<string, CheckResult>();
  const listings = new Map<Store, Ignored>();
  const ignored = () => memo(listings, store, () => ignoredIn(store));
  let scratch: Scratch | undefined;
  let fault: unknown;

  const run: Lab['run'] = async (command, versions, timeoutSeconds = options.timeoutSeconds) => {
    const key = JSON.stringify([command, [...versions].sort()]);
    try {
      if (fault) throw fault;
      const known = results.get(key);
      if (known) return known;
      scratch ??= openScratch(store, ignored());
      scratch.show(base, versions);
    } catch (error) {
      // From here on nothing passes in the copy, so no failure there can count.
      fault = error;
      return notRun(command, error);
    }
    const cwd = join(scratch.root, relative(store.root, root));
    const inCopy = withPathMoved(command, store.root, scratch.root);
    const result = await runCheck(inCopy, cwd, {
      env: scratch.env,
      timeoutSeconds,
      leaveNothing: true,
    });
    results.set(key, { ...result, command });
    return { ...result, command };
  };

  return {
    store,
    tree: base,
    environment: () => environmentStamp(store.root, ignored()),
    run,
    close: () => scratch?.remove(),
  };
}

/** A check that names the project by its full path would otherwise run there. */
function withPathMoved(command: string, from: string, to: string): string {
  const [head = '', ...rest] = command.split(from);
  return head + rest.map((after) => (/^($|[/'"\s;&|)])/.test(after) ? to : from) + after).join('');
}

/** Gives a lab to an action, and clears it away however that ends. */
export async function inLab<T>(
  root: string,
  options: ProofOptions,
  action: (lab: Lab | undefined) => T | Promise<T>,
): Promise<T> {
  const lab = openLab(root, options);
  try {
    return await action(lab);
  } finally {
    lab?.close();
  }
}
