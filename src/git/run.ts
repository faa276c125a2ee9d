import type { Env } from '../io/env.ts';
import { Refusal } from '../io/errors.ts';

/** Where a program runs. */
export interface Place {
  cwd: string;
  env: Env;
}

type Input = string | Uint8Array;

/** Git's output, byte for byte. Unlike `askGit`, a failure is a Refusal in git's own words. */
export function gitBytes({ cwd, env }: Place, args: string[], input: Input = ''): Buffer {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const options = { cwd, env: { ...env, GIT_OPTIONAL_LOCKS: '0' }, input, maxBuffer: 2 ** 31 - 1 };
  const { status, stdout, stderr, error } = spawnSync('git', args, options);
  if (status === 0) return stdout;

  const name = args.find((arg) => /^[a-z][a-z-]*$/.test(arg));
  throw new Refusal(`git ${name} failed: ${stderr?.toString().trim() || error?.message}`);
}

export const gitText = (place: Place, args: string[], input?: Input): string =>
  gitBytes(place, args, input).toString().trimEnd();

/** The entries that a command prints under `-z`. */
export const gitEntries = (place: Place, args: string[], input?: Input): string[] =>
  gitBytes(place, args, input).toString().split('\0').filter(Boolean);

/** For a question to which failure is an answer. */
export function tryGit(place: Place, args: string[], input?: Input): string | undefined {
  try {
    return gitText(place, args, input);
  } catch {
    return undefined;
  }
}

export const commitNamed = (place: Place, revision: string): string | undefined =>
  tryGit(place, ['rev-parse', '-q', '--verify', '--end-of-options', `${revision}^{commit}`]);

/** Input for `-z --stdin`. */
export const nulList = (entries: string[]): string => entries.map((entry) => `${entry}\0`).join('');

const oneEachLine = (ids: string[]): string => ids.map((id) => `${id}\n`).join('');

export function blobSizes(place: Place, ids: string[]): number[] {
  if (ids.length === 0) return [];
  const sizes = gitText(place, ['cat-file', '--batch-check=%(objectsize)'], oneEachLine(ids));
  return sizes.split('\n').map(Number);
}

/** The contents of blobs, in order, from one process. */
export function readBlobs(place: Place, ids: string[]): Buffer[] {
  if (ids.length === 0) return [];
  const output = gitBytes(place, ['cat-file', '--batch=%(objectsize)'], oneEachLine(ids));
  let next = 0;
  return ids.map((id) => {
    const start = output.indexOf('\n', next) + 1;
    const size = Number(output.toString('latin1', next, start));
    if (Number.isNaN(size)) throw new Refusal(`The repository has lost the object ${id}.`);
    next = start + size + 1;
    return output.subarray(start, start + size);
  });
}
