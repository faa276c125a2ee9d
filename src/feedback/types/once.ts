import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { LanguageServers } from '../../config/schema.ts';
import { Refusal } from '../../io/errors.ts';
import { isFile, isFolder, namesIn, realPath, statOf } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { memo } from '../../io/memo.ts';
import { type Assignment, assignmentOf, type Surroundings } from '../checkers/assignment.ts';
import type { Checker } from '../checkers/checker.ts';
import { frameworkOf, toolFor } from '../checkers/components/frameworks.ts';
import { type Diagnostic, shownPath } from '../checkers/diagnostic.ts';
import { openChecker } from '../checkers/open.ts';
import { isPython } from '../checkers/python/detect.ts';
import { Residents } from '../checkers/residents.ts';
import { isConfigName, isTypeScript } from '../checkers/typescript/detect.ts';
import { isInstalled, isScript } from './scope.ts';

export interface OneShotResult {
  checked: string[];
  skipped: { file: string; reason: string }[];
  errors: Diagnostic[];
}

function filesIn(folder: string): string[] {
  if (isFile(join(folder, 'pyvenv.cfg'))) return [];
  return namesIn(folder)
    .filter((name) => !/^(\.|node_modules$)/.test(name))
    .map((name) => join(folder, name))
    .flatMap((path) => (realPath(path) === path && isFolder(path) ? filesIn(path) : [path]));
}

/**
 * A tsconfig may list TypeScript that lies anywhere, and refuses by itself when it has no compiler.
 */
function assignmentFor(file: string, around: Surroundings): Assignment | undefined {
  if (isConfigName(basename(file)) || isInstalled(file)) return undefined;
  const assignment = assignmentOf(file, around);
  const isTyped = isTypeScript(file) && assignment?.checker !== 'configured';
  return isTyped ? { checker: 'typescript' } : assignment;
}

function whySkipped(file: string, assignment: Assignment | undefined): string {
  if (assignment?.missing) return assignment.missing.replace(/, so no .*|\.$/, '');
  if (isPython(file))
    return assignment ? "pyright's settings leave it out" : 'pyright is not set up';
  const framework = frameworkOf(file);
  if (framework && !toolFor(framework, file)) return `${framework.tool} is not installed`;
  if (isInstalled(file)) return 'it belongs to an installed package';
  return framework || isScript(file)
    ? 'no tsconfig.json includes it'
    : 'it is not source code that a checker reads';
}

function existingPath(name: string, cwd: string): string {
  const path = realPath(resolve(cwd, name));
  if (!statOf(path)) throw new Refusal(`${name} does not exist.`);
  return path;
}

function nothingChecked(skipped: OneShotResult['skipped'], cwd: string): Refusal {
  const advice = 'Name files that a tsconfig.json or another checker includes.';
  const reasons = skipped.map(({ file, reason }) => `\n${shownPath(cwd, file)}: ${reason}.`);
  return new Refusal(`Nothing was checked. ${advice}${reasons.join('')}`);
}

async function errorsAndClose(checker: Checker, files: string[]): Promise<Diagnostic[]> {
  try {
    const byFile = Map.groupBy(await checker.errorsIn(files, new Map()), ({ file }) => file);
    return files.flatMap((file) => byFile.get(file) ?? []);
  } finally {
    checker.close();
  }
}

/**
 * All errors in the named files and folders, old ones too.
 * Refuses when none of them can be checked.
 */
export async function checkOnce(
  names: string[],
  host: Host,
  servers: LanguageServers,
): Promise<OneShotResult> {
  const named = names.map((name) => existingPath(name, host.cwd));
  const around = { ...host, projectDir: realPath(host.projectDir), servers };
  const residents = new Residents();
  const setup = { ...around, residents, engine: 'tsc-files' as const, tempDir: tmpdir() };
  const checkers = new Map<string, Checker>();
  const filesByChecker = new Map<Checker, string[]>();
  const result: OneShotResult = { checked: [], skipped: [], errors: [] };

  function checkerFor(file: string, assignment?: Assignment): Checker | undefined {
    if (!assignment || assignment.missing) return undefined;
    return memo(checkers, JSON.stringify(assignment), () => openChecker(assignment, setup, file));
  }

  for (const file of new Set(named.flatMap((path) => (isFolder(path) ? filesIn(path) : path)))) {
    const assignment = assignmentFor(file, around);
    const checker = checkerFor(file, assignment);
    if (checker?.includes(file)) {
      memo(filesByChecker, checker, () => []).push(file);
      result.checked.push(file);
    } else if (named.includes(file) || isTypeScript(file)) {
      result.skipped.push({ file, reason: whySkipped(file, assignment) });
    }
  }
  if (result.checked.length === 0) throw nothingChecked(result.skipped, host.cwd);

  for (const [checker, files] of filesByChecker)
    result.errors.push(...(await errorsAndClose(checker, files)));
  return result;
}
