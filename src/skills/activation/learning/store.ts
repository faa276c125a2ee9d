import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { realPath, writeAtomic } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { withLock } from '../../../io/lock.ts';
import { readStored, VERSION_1 } from '../../../io/stored.ts';
import { fingerprint } from '../../../io/text.ts';
import type { Learned } from './votes.ts';

const TALLIES = { '[string]': ['number', 'number'] } as const;
const LEARNED = { version: VERSION_1, skills: { '[string]': TALLIES } } as const;

/** One for each project: a skill that is ignored in one may be wanted in the next. */
export const learnedFile = ({ dataDir, projectDir }: Host): string =>
  join(dataDir, 'learned', `${fingerprint(realPath(projectDir))}.json`);

/** What is damaged reads as nothing learned. */
const readFile = (file: string): Learned =>
  new Map(Object.entries(readStored(file, LEARNED).value?.skills ?? {}));

export const readLearned = (host: Host): Learned => readFile(learnedFile(host));

/**
 * `change` edits what is on disk at that moment, so that conversations lose none of each other's
 * votes.
 */
export function changeLearned(host: Host, change: (learned: Learned) => void): void {
  const file = learnedFile(host);
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  withLock(`${file}.lock`, () => {
    const learned = readFile(file);
    change(learned);
    const kept = [...learned].filter(([, tallies]) => Object.keys(tallies).length > 0);
    writeAtomic(file, JSON.stringify({ version: 1, skills: Object.fromEntries(kept) }));
  });
}
