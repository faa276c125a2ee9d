import {
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { Refusal } from './errors.ts';
import { statOf } from './files.ts';
import { isRunning, pause } from './program.ts';

const PATIENCE_MS = 30_000;
/** No action takes this long, so an owner that cannot be seen is then taken for dead. */
const ABANDONED_MS = 20_000;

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

/** A sandbox or container numbers its processes anew, so a pid means something only with its namespace. */
const pidNamespace = (): string => String(statOf('/proc/self/ns/pid')?.ino ?? 0);

function isAbandoned(lock: string, holder: string): boolean {
  const [pid, namespace] = holder.split('-');
  if (namespace !== pidNamespace())
    return Date.now() - statSync(join(lock, holder)).mtimeMs > ABANDONED_MS;
  // Our own pid was last used by a process that has ended.
  return Number(pid) === process.pid || !isRunning(Number(pid));
}

/**
 * Waits until no other process holds `lock`, and returns what releases it.
 * The lock is a folder holding its owner's name, moved into place in one step; a dead owner's is taken over.
 */
export function takeLock(lock: string, patienceMs = PATIENCE_MS): () => void {
  const owner = `${process.pid}-${pidNamespace()}-${Math.random().toString(36).slice(2)}`;
  const claim = `${lock}.${owner}`;
  mkdirSync(claim, { recursive: true });
  function acquire(): boolean {
    // Written at each try, so that its age is the time for which the lock has been held.
    writeFileSync(join(claim, owner), '');
    return succeeds(() => renameSync(claim, lock));
  }
  const deadline = Date.now() + patienceMs;
  while (!acquire()) {
    if (Date.now() > deadline) {
      release(claim, owner);
      throw new Refusal(
        `Another process holds ${lock}. Try again, or delete that folder if none is running.`,
      );
    }
    succeeds(() => {
      const [holder] = readdirSync(lock);
      if (!holder) rmdirSync(lock);
      else if (isAbandoned(lock, holder)) release(lock, holder);
    });
    pause(5 + Math.random() * 20);
  }
  return () => release(lock, owner);
}

/** Runs a short synchronous action while no other process holds `lock`. */
export function withLock<T>(lock: string, action: () => T): T {
  const unlock = takeLock(lock);
  try {
    return action();
  } finally {
    unlock();
  }
}
