import { basename, dirname, join } from 'node:path';
import { askGit, findRepository } from '../../../git/repository.ts';
import type { Env } from '../../../io/env.ts';
import { foldersUpFrom, isFile, isFolder } from '../../../io/files.ts';
import { runProgram } from '../../../io/program.ts';
import { findPackage } from '../../types/scope.ts';
import { Disk } from '../disk.ts';
import { nodeCommand, scriptOf } from '../programs.ts';
import { filesBelow } from '../walk.ts';

const OUTPUT = '.svelte-kit';
const TIMEOUT_MS = 60_000;

interface TextChange {
  file: string;
  before?: string;
  after: string;
}

const exportsOf = (text: string): string => String(text.match(/\bexport\b[^=(]*/g));

/** A route's types name its files and their exports, and hold a copy of a module whose `load` has a written type. */
function outdatesTypes({ file, before, after }: TextChange): boolean {
  if (!/^\+(page|layout|server)\b/.test(basename(file))) return false;
  if (!before) return true;
  if (file.endsWith('.svelte')) return false;
  const isCopied =
    /\bexport\s+const\s+(load|actions)\s*:|@type\b|@param\b|\bfunction\s+load\s*\([^)]*:/.test(
      after,
    );
  return isCopied || exportsOf(before) !== exportsOf(after);
}

function kitAround(file: string): { root: string; script: string } | undefined {
  const kit = findPackage('@sveltejs/kit', dirname(file));
  const root = [...foldersUpFrom(dirname(file))].find((folder) =>
    isFile(join(folder, 'package.json')),
  );
  return kit && root ? { root, script: scriptOf(kit, 'svelte-kit') } : undefined;
}

const leavesGitClean = (root: string): boolean =>
  !findRepository(root) || askGit(root, 'check-ignore', `${OUTPUT}/tsconfig.json`) !== undefined;

function routeTypesIn(root: string): Map<string, string> {
  const disk = new Disk((name) => /\.[jt]s$/.test(name));
  const files = filesBelow(disk, join(root, OUTPUT, 'types'));
  return new Map(files.map((file) => [file, disk.saved(file) ?? '']));
}

function sync(root: string, script: string, env: Env): TextChange[] {
  const earlier = routeTypesIn(root);
  const [program = '', ...args] = nodeCommand(script, env);
  // If it fails, the check goes on with the types that there are, as the dev server would.
  runProgram(program, [...args, 'sync'], { cwd: root, env, timeoutMs: TIMEOUT_MS });
  if (earlier.size === 0) return [];
  return [...routeTypesIn(root)]
    .map(([file, after]) => ({ file, before: earlier.get(file) ?? '', after }))
    .filter(({ before, after }) => before !== after);
}

/**
 * SvelteKit generates the types of its routes, and stale ones give false errors. Like a project's own `check`
 * script, this runs `svelte-kit sync` first, where the edits call for it. Returns what that changed.
 */
export function syncRouteTypes(edits: TextChange[], env: Env): TextChange[] {
  const scriptByRoot = new Map<string, string>();
  for (const edit of edits) {
    const kit = kitAround(edit.file);
    if (!kit) continue;
    const isRouted = isFolder(join(kit.root, 'src/routes'));
    const wasNeverSynced = isRouted && !isFolder(join(kit.root, OUTPUT));
    if (wasNeverSynced || outdatesTypes(edit)) scriptByRoot.set(kit.root, kit.script);
  }
  return [...scriptByRoot].flatMap(([root, script]) =>
    leavesGitClean(root) ? sync(root, script, env) : [],
  );
}
