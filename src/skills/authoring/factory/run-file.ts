import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type } from 'arktype';
import { Refusal } from '../../../io/errors.ts';
import { isFile, readText, writeAtomic } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { parseOrUndefined } from '../../../io/json.ts';
import { withLock } from '../../../io/lock.ts';
import { SCOPES } from '../scaffold/place.ts';
import { currentStep, STATUSES } from './progress.ts';

export const VERSION = 2;

const Run = type({
  version: type.enumerated(1, VERSION),
  scope: type.enumerated(...SCOPES),
  /** Where the skill is, or will be, from the project's folder. */
  folder: 'string',
  progress: { '[string]': type.enumerated(...STATUSES) },
  /** What a step's status does not say, such as the audit's verdict. */
  'remarks?': { '[string]': 'string | undefined' },
});
export type Run = typeof Run.infer;

/** Version 1 had no trial. A run that was complete without it stays complete. */
function upgraded(run: Run): Run {
  const wasComplete = run.version === 1 && currentStep(run.progress) === 'validate-trial';
  if (wasComplete) run.progress['validate-trial'] = 'skipped';
  return { ...run, version: VERSION };
}

const factoryFolder = (host: Host): string => join(host.projectDir, '.skill-factory');
const runFile = (host: Host, name: string): string => join(factoryFolder(host), name, 'run.json');
export const researchFolder = (host: Host, name: string): string =>
  join(factoryFolder(host), name, 'research');

export function readRun(host: Host, name: string): Run | undefined {
  const text = readText(runFile(host, name));
  if (text === undefined) return undefined;
  const run = Run(parseOrUndefined(text));
  if (!(run instanceof type.errors)) return upgraded(run);
  throw new Refusal(
    `${runFile(host, name)} is damaged or from a newer version. ` +
      `Run: workflow skill factory ${name} --restart`,
  );
}

/** The folder ignores itself, so research never shows in `git status`. */
export function prepareFolder(host: Host, name: string): string {
  const folder = join(factoryFolder(host), name);
  mkdirSync(folder, { recursive: true });
  const ignore = join(factoryFolder(host), '.gitignore');
  if (!isFile(ignore)) writeAtomic(ignore, '*\n');
  return folder;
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
