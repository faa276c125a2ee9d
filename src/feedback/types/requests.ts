import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Config, HookSettings, LanguageServers } from '../../config/schema.ts';
import type { Env } from '../../io/env.ts';
import { Refusal } from '../../io/errors.ts';
import { isFolder, statOf } from '../../io/files.ts';
import { withLock } from '../../io/lock.ts';
import { bunCommand } from '../checkers/programs.ts';
import type { Channel } from './channel.ts';
import {
  type Edit,
  isWarmUp,
  type Member,
  type Request,
  readEntry,
  removeEntry,
  writeEntry,
} from './mailbox.ts';
import { findClient, isAlive } from './processes.ts';

const MAX_STARTS = 5;
const POLL_MS = 2;

type Settings = HookSettings['typeChecker'] & { servers: LanguageServers };

export const settingsFrom = ({ workflow }: Config): Settings => ({
  ...workflow.hooks.typeChecker,
  servers: workflow.languageServers ?? {},
});

/**
 * The launcher tunes Bun for a process that is over in a moment, which would slow one that stays.
 */
const withoutHookTuning = (env: Env): Env =>
  Object.fromEntries(Object.entries(env).filter(([name]) => !name.startsWith('BUN_JSC_')));

/** Starts the project's worker unless it is running. */
export function ensureWorker({
  host,
  base,
  mailbox,
}: Pick<Channel, 'host' | 'base' | 'mailbox'>): void {
  if (mailbox.hasWorker()) return;
  withLock(join(mailbox.folder, 'starting'), () => {
    if (mailbox.hasWorker()) return;
    const { spawn } = process.getBuiltinModule('node:child_process');
    const script = join(host.pluginRoot, 'src/feedback/types/worker/main.ts');
    const [bun = '', ...command] = bunCommand(script, host.pluginRoot);
    const args = [...command, base, mailbox.folder, host.projectDir, host.pluginRoot];
    // Windows cannot delete a folder that a process is in, so the worker stays out of ours and the
    // project's.
    const cwd = dirname(base);
    const worker = spawn(bun, args, {
      cwd,
      env: withoutHookTuning(host.env),
      detached: true,
      stdio: 'ignore',
      windowsHide: true,
    });
    worker.on('error', () => {}).unref();
    if (!worker.pid)
      throw new Refusal(`${process.execPath} could not be started. Run /workflow:doctor.`);
    removeEntry(mailbox.owner);
    writeEntry(mailbox.owner, { pid: worker.pid });
  });
}

function enrol({ mailbox, conversation }: Channel, { idleTimeout }: Settings): void {
  for (const folder of [dirname(mailbox.folder), mailbox.folder, mailbox.queue, mailbox.members]) {
    if (isFolder(folder)) continue;
    if (statOf(folder)?.isFile()) removeEntry(folder);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  }
  const file = join(mailbox.members, conversation);
  const known = readEntry<Member>(file)?.client;
  writeEntry(file, {
    client: known && isAlive(known) ? known : findClient(),
    idleTimeout,
  } satisfies Member);
}

export function submit(
  channel: Channel,
  settings: Settings,
  purpose: Request['purpose'],
  edits: Edit[],
): void {
  enrol(channel, settings);
  channel.mailbox.post({
    conversation: channel.conversation,
    engine: settings.engine,
    servers: settings.servers,
    purpose,
    edits,
    attempts: 0,
  });
  ensureWorker(channel);
}

/** Lets the compiler load while the edit is being made. */
export function warmUp(channel: Channel, settings: Settings, edit: Edit): void {
  if (channel.mailbox.hasWorker()) enrol(channel, settings);
  else submit(channel, settings, 'warm', [edit]);
}

/** Has waiting requests taken up again if their worker is gone. */
export function resume(channel: Channel, settings: Settings): void {
  enrol(channel, settings);
  ensureWorker(channel);
}

export const isPending = ({ mailbox, conversation }: Channel): boolean =>
  mailbox.requests(conversation).some((path) => !isWarmUp(path));

/**
 * Says whether all of the conversation's requests were answered in time.
 * Replaces a worker that dies meanwhile.
 */
export async function waitForAnswers(
  channel: Channel,
  settings: Settings,
  timeoutMs: number,
): Promise<boolean> {
  const deadline = performance.now() + timeoutMs;
  for (let polls = 1, starts = 0; isPending(channel); polls++) {
    if (performance.now() >= deadline) return false;
    if (polls % 20 === 0 && !channel.mailbox.hasWorker()) {
      if (++starts > MAX_STARTS)
        throw new Refusal('the compiler process keeps stopping. Run /workflow:doctor.');
      resume(channel, settings);
    }
    await new Promise((wake) => setTimeout(wake, polls < 200 ? POLL_MS : 5 * POLL_MS));
  }
  return true;
}

/** The worker ends by itself when it sees that it has no conversation left. */
export function leave({ mailbox, conversation }: Channel): void {
  for (const path of [...mailbox.requests(conversation), join(mailbox.members, conversation)]) {
    if (statOf(path)) removeEntry(path);
  }
}
