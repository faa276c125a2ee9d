import type { Host } from '../../io/host.ts';
import { type Memory, openMemory } from '../../io/memory.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Flags } from './flags.ts';

/** What a slash command asked for, until `workflow next` takes it up. */
export interface Request {
  flags: Flags;
  /** The work that it named, if that exists. */
  work?: string;
  /** The flags add to those of the run so far, rather than replace them. */
  continues: boolean;
}

const REQUEST = 'request';
const IMPLEMENTING = 'implementing';
const UNATTENDED = 'unattended';

/** The memory of the conversation that called the CLI. Undefined in a terminal. */
export function callerOf({ env, dataDir }: Host): Memory | undefined {
  const session = env.CLAUDE_CODE_SESSION_ID;
  return session ? openMemory(dataDir, session, () => {}) : undefined;
}

export const requestIn = (memory: Memory | undefined) => memory?.last<Request>(REQUEST);
export const noteRequest = (memory: Memory, request: Request) => memory.set(REQUEST, request);
export const forgetRequest = (memory: Memory | undefined) => memory?.forget(REQUEST);

/** The work that the conversation is building. */
export const implementingIn = (memory: Memory) => memory.last<Work>(IMPLEMENTING);

export const noteImplementing = (memory: Memory | undefined, work: Work) =>
  memory?.set(IMPLEMENTING, work);

export const isUnattended = (memory: Memory): boolean => memory.last(UNATTENDED) === true;

export const setUnattended = (memory: Memory | undefined, isOn: boolean) =>
  isOn ? memory?.set(UNATTENDED, true) : memory?.forget(UNATTENDED);

export function stopImplementing(memory: Memory): void {
  for (const topic of [REQUEST, IMPLEMENTING, UNATTENDED]) memory.forget(topic);
}
