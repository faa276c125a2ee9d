/**
 * The resident process.
 * This thread only keeps watch, so it can end the process in the middle of a long check.
 */
import { utimesSync, watch } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { isFolder, stampOf } from '../../../io/files.ts';
import { hostFrom } from '../../../io/host.ts';
import { withLock } from '../../../io/lock.ts';
import { ageOf, Mailbox, removeEntry } from '../mailbox.ts';
import { ensureWorker } from '../requests.ts';
import { hasConversations } from './lifetime.ts';

const TICK_MS = 500;
const MAX_CHECK_MS = 600_000;

const [base = '', folder = '', projectDir = '', pluginRoot = ''] = process.argv.slice(2);
const mailbox = new Mailbox(folder);
const manifest = join(pluginRoot, 'package.json');
const startedWith = stampOf(manifest);
// The hook that started this process holds the lock until it has recorded the pid.
if (isFolder(folder)) withLock(join(folder, 'starting'), () => {});
removeEntry(mailbox.scratch);

const thread = new Worker(join(import.meta.dirname, 'thread.ts'), {
  workerData: { base, folder, projectDir, pluginRoot, env: { ...process.env } },
});
let isBusy = false;

function end(): never {
  // The hook that started this process made it a group leader; its checkers go with it.
  if (process.platform !== 'win32') process.kill(-process.pid, 'SIGKILL');
  process.exit(0);
}

/** Leaves the waiting requests to a fresh process. */
function retire(): never {
  removeEntry(mailbox.owner);
  if (mailbox.requests().length > 0 && stampOf(manifest)) {
    ensureWorker({
      base,
      mailbox,
      host: { ...hostFrom(process.env, projectDir), projectDir, pluginRoot },
    });
  }
  end();
}

function look(): void {
  if (mailbox.workerPid() !== process.pid) end();
  const [oldest] = mailbox.requests();
  if (!isFolder(projectDir) || !hasConversations(mailbox, isBusy || oldest !== undefined)) {
    removeEntry(mailbox.scratch);
    removeEntry(mailbox.owner);
    end();
  }
  const isPluginUpgraded = stampOf(manifest) !== startedWith;
  const isStuck = isBusy && oldest && ageOf(oldest) > MAX_CHECK_MS && stampOf(oldest);
  if (isPluginUpgraded || isStuck) retire();
  if (isBusy || !oldest) return;
  isBusy = true;
  thread.postMessage('work');
}

process.on('uncaughtException', end);
thread.on('error', end).on('exit', end);
thread.on('message', (next: 'wait' | 'retire') => {
  if (next === 'retire') retire();
  isBusy = false;
  look();
});
setInterval(() => {
  look();
  utimesSync(mailbox.owner, new Date(), new Date());
}, TICK_MS);
try {
  for (const watched of [mailbox.queue, mailbox.members]) watch(watched, look);
} catch {
  // The system has no watches left.
  setInterval(look, 20);
}
look();
