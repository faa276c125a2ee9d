import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { HookSettings, LanguageServers } from '../../config/schema.ts';
import { namesIn, statOf, writeAtomic } from '../../io/files.ts';
import { parseStored, VERSION_1 } from '../../io/stored.ts';
import { isAlive } from './processes.ts';

const SILENT_FOR_DEAD_MS = 20_000;

export interface Edit {
  file: string;
  /** Absent when the hook could not tell. */
  before?: string;
  after: string;
}

export interface Request {
  conversation: string;
  engine: HookSettings['typeChecker']['engine'];
  /** From the user's own configuration. */
  servers?: LanguageServers;
  /** `warm` only loads the compiler for the files. */
  purpose: 'warm' | 'check';
  edits: Edit[];
  /** How many workers have begun it. */
  attempts: number;
}

export interface Member {
  client?: number;
  idleTimeout: number;
}

/**
 * The private folder through which hooks talk to a project's worker. Files serve better than a
 * socket here: a request outlives a cold start and a crash, paths have no length limit, and all
 * systems behave alike.
 */
export class Mailbox {
  readonly folder: string;
  readonly queue: string;
  readonly members: string;
  readonly scratch: string;
  /** Holds the worker's pid; its modification time is the worker's heartbeat. */
  readonly owner: string;

  constructor(folder: string) {
    this.folder = folder;
    this.queue = join(folder, 'queue');
    this.members = join(folder, 'members');
    this.scratch = join(folder, 'scratch');
    this.owner = join(folder, 'owner');
  }

  /** Oldest first. */
  requests(conversation?: string): string[] {
    const all = entriesIn(this.queue);
    return conversation ? all.filter((path) => path.endsWith(`.${conversation}`)) : all;
  }

  post(request: Request): void {
    const time = (performance.timeOrigin + performance.now()).toFixed(3);
    const name = `${time}-${process.pid}.${request.purpose}.${request.conversation}`;
    writeEntry(join(this.queue, name), request);
  }

  memberFiles(): string[] {
    return entriesIn(this.members);
  }

  workerPid(): number | undefined {
    return readEntry<{ pid: number }>(this.owner)?.pid;
  }

  /** The heartbeat tells a worker from another process that was given its pid after a restart. */
  hasWorker(): boolean {
    return isAlive(this.workerPid() ?? 0) && ageOf(this.owner) < SILENT_FOR_DEAD_MS;
  }
}

/** Leaves out what `writeAtomic` is still writing. */
const entriesIn = (folder: string): string[] =>
  namesIn(folder).flatMap((name) => (name.startsWith('.') ? [] : [join(folder, name)]));

export const isWarmUp = (request: string): boolean => /\.warm\.[\w-]+$/.test(request);

export const ageOf = (path: string): number => Date.now() - (statOf(path)?.mtimeMs ?? 0);

export const writeEntry = (path: string, value: object): void =>
  writeAtomic(path, JSON.stringify({ ...value, version: 1 }));

export const removeEntry = (path: string): void => rmSync(path, { recursive: true, force: true });

/** Undefined when missing or damaged. */
export function readEntry<T>(path: string): T | undefined {
  try {
    // A request holds whole files, and may be larger than `readStored` allows.
    return parseStored(readFileSync(path, 'utf8'), { version: VERSION_1 }).value as T | undefined;
  } catch {
    return undefined;
  }
}
