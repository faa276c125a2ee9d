import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, Refusal } from './errors.ts';

const PATIENCE_MS = 30_000;

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** Removes one owner by name, so two waiters that both find it dead cannot remove its successor. */
function release(lock: string, owner: string): void {
  rmSync(join(lock, owner), { force: true });
  succeeds(() => rmdirSync(lock));
}

/**
 * Runs a short synchronous action while no other process holds `lock`.
 * The lock is a folder holding its owner's pid, moved into place in one step; a dead owner's is taken over.
 */
export function withLock<T>(lock: string, action: () => T): T {
  const owner = String(process.pid);
  const claim = `${lock}.${owner}`;
  mkdirSync(claim, { recursive: true });
  writeFileSync(join(claim, owner), '');
  const deadline = Date.now() + PATIENCE_MS;
  while (!succeeds(() => renameSync(claim, lock))) {
    if (Date.now() > deadline) {
      release(claim, owner);
      throw new Refusal(`Another process holds ${lock}. Try again, or delete that folder if none is running.`);
    }
    succeeds(() => {
      const [holder = owner] = readdirSync(lock);
      if (holder === owner) rmdirSync(lock);
      else if (!isRunning(Number(holder))) release(lock, holder);
    });
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5 + Math.random() * 20);
  }
  try {
    return action();
  } finally {
    release(lock, owner);
  }
}
