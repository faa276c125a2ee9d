import { basename, join } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import type { Host } from '../../io/host.ts';
import { type Memory, strictMemory } from '../../io/memory.ts';
import { isWritableFolder, spareFolder } from '../../io/spare-folder.ts';
import { fingerprint } from '../../io/text.ts';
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

/** Undefined when there is nowhere to write, and so no check can have been started. */
export function findChannel(host: Host, sessionId: string): Channel | undefined {
  const base = isWritableFolder(host.dataDir) ? host.dataDir : spareFolder(host.env);
  if (!base) return undefined;
  const memory = strictMemory(base, sessionId);
  const project = fingerprint(`${host.pluginRoot}\n${host.projectDir}`);
  const mailbox = new Mailbox(join(base, 'compilers', project));
  return { host, base, memory, mailbox, conversation: basename(memory.folder) };
}

export function openChannel(host: Host, sessionId: string): Channel {
  const channel = findChannel(host, sessionId);
  if (channel) return channel;
  throw new Refusal(
    `neither ${host.dataDir} nor the temporary folder can be written. Fix their permissions.`,
  );
}
