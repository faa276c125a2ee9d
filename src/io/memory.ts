import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from './errors.ts';
import { statOf, writeAtomic } from './files.ts';
import { parseStored, VERSION_1 } from './stored.ts';
import { fingerprint } from './text.ts';

const ENTRY = { version: VERSION_1, 'value?': 'unknown' } as const;

/** What one conversation's hooks remember, by topic. Damaged entries read as missing; failed writes never throw. */
export interface Memory {
  folder: string;
  /** Everything added to a topic, oldest first. */
  all<T>(topic: string): T[];
  last<T>(topic: string): T | undefined;
  /** Safe when many hooks add at once. */
  add(topic: string, value: unknown): void;
  /** Makes `value` the topic's only entry. */
  set(topic: string, value: unknown): void;
  forget(topic: string): void;
  /** True for the first caller only, also among parallel hooks; true as well when that cannot be recorded. */
  firstTime(key: string): boolean;
}

export const sessionsFolder = (dataDir: string): string => join(dataDir, 'sessions');

export function openMemory(
  dataDir: string,
  sessionId: string,
  onFailure: (error: unknown) => void,
): Memory {
  const folder = join(
    sessionsFolder(dataDir),
    /^[\w-]{1,100}$/.test(sessionId) ? sessionId : fingerprint(sessionId),
  );
  const fileOf = (topic: string) => join(folder, `${topic}.jsonl`);
  // The line end comes first, so an entry that was cut off cannot spoil the next.
  const lineOf = (value: unknown) => `\n${JSON.stringify({ version: 1, value })}`;

  function attempt(write: () => void): 'done' | 'exists' | 'failed' {
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      write();
      return 'done';
    } catch (error) {
      if (codeOf(error) === 'EEXIST' && statOf(folder)?.isDirectory()) return 'exists';
      onFailure(error);
      return 'failed';
    }
  }

  function all<T>(topic: string): T[] {
    if (!statOf(fileOf(topic))?.isFile()) return [];
    return readFileSync(fileOf(topic), 'utf8')
      .split('\n')
      .flatMap((line) => {
        const entry = parseStored(line || undefined, ENTRY).value;
        return entry ? [entry.value as T] : [];
      });
  }

  return {
    folder,
    all,
    last: <T>(topic: string) => all<T>(topic).at(-1),
    add: (topic, value) => void attempt(() => appendFileSync(fileOf(topic), lineOf(value))),
    set: (topic, value) => void attempt(() => writeAtomic(fileOf(topic), lineOf(value))),
    forget: (topic) =>
      void (statOf(fileOf(topic)) && attempt(() => rmSync(fileOf(topic), { force: true }))),
    firstTime: (key) =>
      attempt(() => writeFileSync(join(folder, `once-${fingerprint(key)}`), '', { flag: 'wx' })) !==
      'exists',
  };
}

/** For callers to whom a lost write would be a lost result: here it throws. */
export const strictMemory = (dataDir: string, sessionId: string): Memory =>
  openMemory(dataDir, sessionId, (error) => {
    throw error;
  });
