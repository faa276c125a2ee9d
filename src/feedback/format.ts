import { dirname } from 'node:path';
import { foldersUpFrom, namesIn } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { runProgram } from '../io/program.ts';
import { clip, oneLine } from '../io/text.ts';
import { manifestIn, scriptOf } from './checkers/programs.ts';
import { findPackage } from './types/scope.ts';

const TIMEOUT_MS = 30_000;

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

interface Run {
  formatter: Formatter;
  installedAt: string;
  cwd: string;
}

const isConfiguredIn = (folder: string, { name, configName }: Formatter): boolean =>
  namesIn(folder).some((entry) => configName.test(entry)) || name in manifestIn(folder);

/** The installed formatter whose settings are nearest to the file; with no settings, the one that is installed. */
function runFor(file: string, projectDir: string): Run | undefined {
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

/** Formats files in place with the project's own formatter, and returns what went wrong. */
export function formatFiles(files: string[], { projectDir, env }: Host): string[] {
  const batches = new Map<string, { run: Run | undefined; files: string[] }>();
  for (const file of files) {
    const run = runFor(file, projectDir);
    const key = `${run?.installedAt}\n${run?.cwd}`;
    batches.set(key, { run, files: [...(batches.get(key)?.files ?? []), file] });
  }
  return [...batches.values()].flatMap(({ run, files }) => {
    if (!run)
      return batches.size > 1
        ? []
        : ['formatOnStop is on, but the project has neither Prettier nor Biome installed.'];
    const { formatter, installedAt, cwd } = run;
    const args = [scriptOf(installedAt, formatter.name), ...formatter.args, ...files];
    const options = { cwd, env, timeoutMs: TIMEOUT_MS };
    // Plugins and settings are written for Node, so Bun only stands in for it.
    let result = runProgram('node', args, options);
    if (result.missing) result = runProgram(process.execPath, ['--no-install', ...args], options);
    return result.ok
      ? []
      : [`${formatter.name} could not format every file: ${clip(oneLine(result.stderr), 400)}`];
  });
}
