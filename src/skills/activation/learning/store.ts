import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isFile, realPath, writeAtomic } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { isObject, parseOrUndefined } from '../../../io/json.ts';
import { withLock } from '../../../io/lock.ts';
import { fingerprint } from '../../../io/text.ts';
import type { Learned, Tallies } from './votes.ts';

const VERSION = 1;

/** One for each project: a skill that is ignored in one may be wanted in the next. */
export const learnedFile = ({ dataDir, projectDir }: Host): string =>
  join(dataDir, 'learned', `${fingerprint(realPath(projectDir))}.json`);

const isTally = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);

const isTallies = (value: unknown): value is Tallies =>
  isObject(value) && Object.values(value).every(isTally);

/** Read on every prompt, so without arktype. What is damaged reads as nothing learned. */
function readFile(file: string): Learned {
  const value = isFile(file) ? parseOrUndefined(readFileSync(file, 'utf8')) : undefined;
  const learned: Learned = new Map();
  if (!isObject(value) || value.version !== VERSION || !isObject(value.skills)) return learned;
  for (const [skill, tallies] of Object.entries(value.skills))
    if (isTallies(tallies)) learned.set(skill, tallies);
  return learned;
}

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
    writeAtomic(file, JSON.stringify({ version: VERSION, skills: Object.fromEntries(kept) }));
  });
}
