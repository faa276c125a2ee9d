import { dirname, join } from 'node:path';
import { askGit, findRepository } from '../../../git/repository.ts';
import type { Env } from '../../../io/env.ts';
import { foldersUpFrom, isFile } from '../../../io/files.ts';
import { runProgram } from '../../../io/program.ts';
import { findPackage } from '../../types/scope.ts';
import { contentTypes } from '../astro/content.ts';
import { Disk } from '../disk.ts';
import { nodeCommand, scriptOf } from '../programs.ts';
import { routeTypes } from '../svelte/routes.ts';
import { isTypeScriptInput } from '../typescript/detect.ts';
import { filesBelow } from '../walk.ts';
import type { Generator, TextChange } from './generator.ts';

const TIMEOUT_MS = 60_000;

const packageRootOf = (file: string): string | undefined =>
  [...foldersUpFrom(dirname(file))].find((folder) => isFile(join(folder, 'package.json')));

const leavesGitClean = (root: string, { output }: Generator): boolean =>
  !findRepository(root) || askGit(root, 'check-ignore', `${output}/types.d.ts`) !== undefined;

function typesIn(folder: string): Map<string, string> {
  const disk = new Disk((name) => /\.[jt]s$/.test(name));
  return new Map(filesBelow(disk, folder).map((file) => [file, disk.saved(file) ?? '']));
}

function sync(generator: Generator, root: string, env: Env): TextChange[] {
  const installedAt = findPackage(generator.package, root);
  if (!installedAt || !leavesGitClean(root, generator)) return [];
  const folder = join(root, generator.types);
  const earlier = typesIn(folder);

  const [program = '', ...args] = nodeCommand(scriptOf(installedAt, generator.command), env);
  const offline = { ...env, ASTRO_TELEMETRY_DISABLED: '1' };
  // If it fails, the check goes on with the types that there are, as an editor would.
  runProgram(program, [...args, 'sync'], { cwd: root, env: offline, timeoutMs: TIMEOUT_MS });

  // Types that were never generated are no earlier state to compare with.
  if (earlier.size === 0) return [];
  return [...typesIn(folder)]
    .map(([file, after]) => ({ file, before: earlier.get(file) ?? '', after }))
    .filter(({ before, after }) => before !== after);
}

/**
 * Generated types that are out of date give false errors, so a framework's own check command renews
 * them first. This does the same where the edits call for it, and returns what changed, which
 * counts as part of those edits.
 */
export function syncGeneratedTypes(edits: TextChange[], env: Env): TextChange[] {
  return [routeTypes, contentTypes].flatMap((generator) => {
    const roots = edits.flatMap((edit) => {
      const root = isTypeScriptInput(edit.file) && packageRootOf(edit.file);
      return root && generator.isDue(edit, root) ? root : [];
    });
    return [...new Set(roots)].flatMap((root) => sync(generator, root, env));
  });
}
