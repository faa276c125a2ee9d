import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type } from 'arktype';
import { Refusal } from '../../../io/errors.ts';
import { isFile, readText, writeAtomic } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { parseOrUndefined } from '../../../io/json.ts';
import { withLock } from '../../../io/lock.ts';
import { SCOPES } from '../scaffold/place.ts';

const Run = type({
  version: '1',
  scope: type.enumerated(...SCOPES),
  /** Where the skill is, or will be, from the project's folder. */
  folder: 'string',
  progress: { '[string]': "'passed' | 'skipped' | 'fixing' | 'stopped'" },
});
export type Run = typeof Run.infer;

const factoryFolder = (host: Host): string => join(host.projectDir, '.skill-factory');
const runFile = (host: Host, name: string): string => join(factoryFolder(host), name, 'run.json');
export const researchFolder = (host: Host, name: string): string =>
  join(factoryFolder(host), name, 'research');

export function readRun(host: Host, name: string): Run | undefined {
  const text = readText(runFile(host, name));
  if (text === undefined) return undefined;
  const run = Run(parseOrUndefined(text));
  if (!(run instanceof type.errors)) return run;
  throw new Refusal(
    `${runFile(host, name)} is damaged or from a newer version. Run: workflow skill factory ${name} --restart`,
  );
}

/** The folder ignores itself, so research never shows in `git status`. */
export function prepareFolder(host: Host, name: string): void {
  mkdirSync(join(factoryFolder(host), name), { recursive: true });
  const ignore = join(factoryFolder(host), '.gitignore');
  if (!isFile(ignore)) writeAtomic(ignore, '*\n');
}

/** Saves what `compute` returns; whatever it reads of the run cannot change meanwhile. */
export function saveRun(host: Host, name: string, compute: () => Run): Run {
  prepareFolder(host, name);
  return withLock(`${runFile(host, name)}.lock`, () => {
    const run = compute();
    writeAtomic(runFile(host, name), `${JSON.stringify(run, null, 2)}\n`);
    return run;
  });
}
