import type { Env } from './env.ts';

interface Finished {
  success: boolean;
  stdout: Buffer;
  stderr: Buffer;
  exitedDueToTimeout?: boolean;
}

interface Hasher {
  update(bytes: Uint8Array): Hasher;
  digest(encoding: 'hex'): string;
}

interface Bun {
  env: Env;
  gc(isSynchronous: boolean): void;
  spawnSync(words: string[], options: object): Finished;
  CryptoHasher: new (algorithm: 'sha256') => Hasher;
}

/**
 * Bun's own calls, which spare a short process the milliseconds that node:child_process and
 * node:crypto take to load. Missing under Node, where most tests run.
 */
export const bun = (globalThis as { Bun?: Bun }).Bun;
