import { accessSync, constants, lstatSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Refusal } from '../io/errors.ts';
import type { Host } from '../io/host.ts';
import { type Memory, strictMemory } from '../io/memory.ts';
import { fingerprint } from '../io/text.ts';
import { Mailbox } from './mailbox.ts';

/** Where one conversation keeps its type-check state and reaches its project's worker. */
export interface Channel {
  host: Host;
  /** The data folder, or its stand-in. */
  base: string;
  conversation: string;
  memory: Memory;
  mailbox: Mailbox;
}

function isUsable(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function writableBase({ dataDir, env }: Host): string | undefined {
  if (isUsable(dataDir)) return dataDir;
  const user = process.getuid?.();
  const spare = join(env.TMPDIR || env.TEMP || '/tmp', `workflow-types-${user ?? 'user'}`);
  // Anyone can make a folder of that name, and the worker trusts what it finds there.
  return isUsable(spare) && (user === undefined || lstatSync(spare).uid === user) ? spare : undefined;
}

/** Undefined when there is nowhere to write, and so no check can have been started. */
export function findChannel(host: Host, sessionId: string): Channel | undefined {
  const base = writableBase(host);
  if (!base) return undefined;
  const memory = strictMemory(base, sessionId);
  const mailbox = new Mailbox(join(base, 'compilers', fingerprint(`${host.pluginRoot}\n${host.projectDir}`)));
  return { host, base, memory, mailbox, conversation: basename(memory.folder) };
}

export function openChannel(host: Host, sessionId: string): Channel {
  const channel = findChannel(host, sessionId);
  if (channel) return channel;
  throw new Refusal(`neither ${host.dataDir} nor the temporary folder can be written. Fix their permissions.`);
}
