import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import type { Env } from '../../io/env.ts';
import { namesIn, realPath } from '../../io/files.ts';
import { whenWeEnd } from '../../io/guardian.ts';
import { isObject, parseOrUndefined } from '../../io/json.ts';
import { spareFolder } from '../../io/spare-folder.ts';
import type { RunRecord } from './records.ts';
import { canUseShims, throughShims, writeShims } from './shims.ts';

/** Read by the reporters, from `settings.json` in the run's folder. */
export interface Settings {
  /** Absolute paths. */
  only?: string[];
  /** What we put in front of each variable. A runner takes it out again, for its tests' sake. */
  added: { NODE_OPTIONS: string; PYTHONPATH: string; PATH: string };
}

interface Instrumented {
  command: string;
  env: Env;
  /** A list for each process that was a test runner. */
  records(): RunRecord[][];
  remove(): void;
}

function readRecords(file: string): RunRecord[] {
  // A process that was killed may have left half a line.
  return readFileSync(file, 'utf8').split('\n').map(parseOrUndefined).filter(isObject);
}

/** Makes a temporary folder, and an environment in which test runners report into it. */
export function instrument(command: string, root: string, env: Env, only?: string[]): Instrumented {
  const spare = spareFolder(env);
  if (!spare) return { command, env, records: () => [], remove() {} };
  const folder = mkdtempSync(join(resolve(spare), 'workflow-check-'));
  const dismiss = whenWeEnd('rm -rf -- "$1"', folder);
  const results = join(folder, 'results');
  mkdirSync(results);

  const added = {
    NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'node/preload.cjs'))}`,
    PYTHONPATH: join(import.meta.dirname, 'python'),
    PATH: join(folder, 'bin'),
  };
  const settings: Settings = { only: only?.map((file) => realPath(resolve(root, file))), added };
  writeFileSync(join(folder, 'settings.json'), JSON.stringify(settings));
  const hasShims = canUseShims(command, root);
  if (hasShims) writeShims(folder, added.NODE_OPTIONS, env);

  const before = (name: keyof typeof added, separator: string) =>
    [added[name], env[name]].filter(Boolean).join(separator);
  return {
    command: hasShims ? throughShims(command, folder) : command,
    env: {
      ...env,
      WORKFLOW_CHECK_FOLDER: folder,
      NODE_OPTIONS: before('NODE_OPTIONS', ' '),
      PYTHONPATH: before('PYTHONPATH', delimiter),
      PATH: env.PATH && before('PATH', delimiter),
    },
    records: () =>
      namesIn(results)
        .filter((name) => name.endsWith('.jsonl'))
        .map((name) => readRecords(join(results, name))),
    remove() {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
      dismiss();
    },
  };
}
