import { dirname } from 'node:path';
import type { Env } from '../io/env.ts';
import { foldersUpFrom, namesIn } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { memo } from '../io/memo.ts';
import { runProgram } from '../io/program.ts';
import { clip, oneLine } from '../io/text.ts';
import { manifestIn, scriptOf } from './checkers/programs.ts';
import { findPackage } from './types/scope.ts';

const TIMEOUT_MS = 30_000;
const MAX_COMPLAINT = 400;

interface Formatter {
  name: string;
  package: string;
  configName: RegExp;
  args: string[];
}

const PRETTIER: Formatter = {
  name: 'prettier',
  package: 'prettier',
  configName: /^(\.prettierrc(\..+)?|prettier\.config\..+)$/,
  args: ['--write', '--ignore-unknown', '--log-level=warn'],
};

const BIOME: Formatter = {
  name: 'biome',
  package: '@biomejs/biome',
  configName: /^\.?biome\.jsonc?$/,
  args: [
    'format',
    '--write',
    '--no-errors-on-unmatched',
    '--files-ignore-unknown=true',
    '--colors=off',
  ],
};

interface FormatterCall {
  formatter: Formatter;
  installedAt: string;
  cwd: string;
}

const isConfiguredIn = (folder: string, { name, configName }: Formatter): boolean =>
  namesIn(folder).some((entry) => configName.test(entry)) || name in manifestIn(folder);

/**
 * The installed formatter whose settings are nearest to the file; with no settings, the one that is
 * installed.
 */
function runFor(file: string, projectDir: string): FormatterCall | undefined {
  const installed = [PRETTIER, BIOME].flatMap((formatter) => {
    const installedAt = findPackage(formatter.package, dirname(file));
    return installedAt ? [{ formatter, installedAt, cwd: projectDir }] : [];
  });
  for (const folder of foldersUpFrom(dirname(file))) {
    const run = installed.find(({ formatter }) => isConfiguredIn(folder, formatter));
    // Biome reads its settings from where it runs; Prettier only its ignore file.
    const runsThere = run?.formatter === BIOME || namesIn(folder).includes('.prettierignore');
    if (run) return runsThere ? { ...run, cwd: folder } : run;
  }
  return installed[0];
}

/** Returns what went wrong. */
function runFormatter(
  { formatter, installedAt, cwd }: FormatterCall,
  files: string[],
  env: Env,
): string[] {
  const args = [scriptOf(installedAt, formatter.name), ...formatter.args, ...files];
  const options = { cwd, env, timeoutMs: TIMEOUT_MS };
  // Plugins and settings are written for Node, so Bun only stands in for it.
  let result = runProgram('node', args, options);
  if (result.missing) result = runProgram(process.execPath, ['--no-install', ...args], options);
  if (result.ok) return [];
  const complaint = clip(oneLine(result.stderr), MAX_COMPLAINT);
  return [`${formatter.name} could not format every file: ${complaint}`];
}

/** Formats files in place with the project's own formatter, and returns what went wrong. */
export function formatFiles(files: string[], { projectDir, env }: Host): string[] {
  const batches = new Map<string, { run: FormatterCall; files: string[] }>();
  for (const file of files) {
    const run = runFor(file, projectDir);
    if (!run) continue;
    const key = `${run.installedAt}\n${run.cwd}`;
    memo(batches, key, () => ({ run, files: [] })).files.push(file);
  }
  if (files.length > 0 && batches.size === 0)
    return ['formatOnStop is on, but the project has neither Prettier nor Biome installed.'];
  return [...batches.values()].flatMap(({ run, files }) => runFormatter(run, files, env));
}
