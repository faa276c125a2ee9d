import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { isFile, writeAtomic } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { withLock } from '../../../io/lock.ts';
import type { Shaped } from '../../../io/shape.ts';
import { readStored, valueOrRefusal } from '../../../io/stored.ts';
import { SCOPES } from '../scaffold/place.ts';
import { currentStep, STATUSES } from './progress.ts';

export const VERSION = 2;

const FACTORY_STATE = {
  version: ['===', 1, VERSION],
  scope: ['===', ...SCOPES],
  /** Where the skill is, or will be, from the project's folder. */
  folder: 'string',
  progress: { '[string]': ['===', ...STATUSES] },
  /** What a step's status does not say, such as the audit's verdict. */
  'remarks?': { '[string]': 'string' },
} as const;

export type FactoryState = Omit<Shaped<typeof FACTORY_STATE>, 'remarks'> & {
  remarks?: Record<string, string | undefined>;
};

/** Version 1 had no trial. A run that was complete without it stays complete. */
function upgraded(run: FactoryState): FactoryState {
  const wasComplete = run.version === 1 && currentStep(run.progress) === 'validate-trial';
  if (wasComplete) run.progress['validate-trial'] = 'skipped';
  return { ...run, version: VERSION };
}

const factoryFolder = (host: Host): string => join(host.projectDir, '.skill-factory');
const stateFile = (host: Host, name: string): string => join(factoryFolder(host), name, 'run.json');
export const researchFolder = (host: Host, name: string): string =>
  join(factoryFolder(host), name, 'research');

export function readState(host: Host, name: string): FactoryState | undefined {
  const remedy = `Run: workflow skill factory ${name} --restart`;
  const state = valueOrRefusal(readStored(stateFile(host, name), FACTORY_STATE, { remedy }));
  return state && upgraded(state);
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
export function saveState(host: Host, name: string, compute: () => FactoryState): FactoryState {
  prepareFolder(host, name);
  return withLock(`${stateFile(host, name)}.lock`, () => {
    const run = compute();
    writeAtomic(stateFile(host, name), `${JSON.stringify(run, null, 2)}\n`);
    return run;
  });
}
