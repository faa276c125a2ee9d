import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { isFolder, namesIn, realPath, statOf } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { Checker } from './checker.ts';
import { type Diagnostic, shownPath } from './diagnostic.ts';
import { Project } from './project/project.ts';
import { loadParser } from './project/typescript.ts';
import { isTypeScript } from './scope.ts';

export interface OneShotResult {
  checked: string[];
  skipped: { file: string; reason: string }[];
  errors: Diagnostic[];
}

function typeScriptBelow(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => !/^(\.|node_modules$)/.test(name))
    .map((name) => join(folder, name))
    .flatMap((path) =>
      realPath(path) === path && isFolder(path)
        ? typeScriptBelow(path)
        : [path].filter(isTypeScript),
    );
}

/** All errors in the named files and folders, old ones too. Refuses when none of them can be checked. */
export async function checkOnce(names: string[], host: Host): Promise<OneShotResult> {
  const files = names.flatMap((name) => {
    const path = realPath(resolve(host.cwd, name));
    if (!statOf(path)) throw new Refusal(`${name} does not exist.`);
    return isFolder(path) ? typeScriptBelow(path) : [path];
  });
  const project = new Project(
    loadParser(files[0] ?? host.cwd, host.pluginRoot),
    realPath(host.projectDir),
  );
  const checked: string[] = [];
  const skipped: OneShotResult['skipped'] = [];
  for (const file of new Set(files)) {
    if (!isTypeScript(file)) skipped.push({ file, reason: 'it is not TypeScript source' });
    else if (!project.configOf(file))
      skipped.push({ file, reason: 'no tsconfig.json includes it' });
    else checked.push(file);
  }
  if (checked.length === 0) {
    const reasons = skipped.map(({ file, reason }) => `\n${shownPath(host.cwd, file)}: ${reason}.`);
    throw new Refusal(
      `Nothing was checked. Name TypeScript files that a tsconfig.json includes.${reasons.join('')}`,
    );
  }
  const found = await new Checker(project, 'tsc-files', tmpdir()).errorsIn(checked, new Map());
  return { checked, skipped, errors: [...found.values()].flat() };
}
