import { dirname, join } from 'node:path';
import type { Env } from '../../../io/env.ts';
import { foldersUpFrom, isFile, isFolder, isInside, namesIn, readText } from '../../../io/files.ts';
import { nodeCommand, programIn, programOnPath, scriptOf } from '../programs.ts';

type Tool = 'pyright' | 'basedpyright';

export interface PythonAssignment {
  checker: 'pyright';
  root: string;
  tool: Tool;
  /** Starts the language server. Empty when the tool is missing. */
  command: string[];
  environment?: string;
  missing?: string;
}

const USUAL_ENVIRONMENTS = ['.venv', 'venv'];

export const isPython = (path: string): boolean => /\.pyi?$/.test(path);

const isEnvironment = (folder: string): boolean => isFile(join(folder, 'pyvenv.cfg'));

export const programFoldersOf = (environment: string): string[] =>
  ['bin', 'Scripts'].map((name) => join(environment, name));

/**
 * The tools that can read the folder's settings, the likeliest first.
 * None when it has no settings.
 */
function toolsSetUpIn(folder: string): Tool[] {
  const project = readText(join(folder, 'pyproject.toml')) ?? '';
  const hasTable = (tool: Tool) => new RegExp(`^\\s*\\[+tool\\.${tool}[.\\]]`, 'm').test(project);
  if (isFile(join(folder, 'pyrightconfig.json')) || hasTable('pyright'))
    return ['pyright', 'basedpyright'];
  return hasTable('basedpyright') ? ['basedpyright'] : [];
}

function environmentIn(folder: string): string | undefined {
  // A name with an ending is a file's, and a folder may hold thousands.
  const others = namesIn(folder).filter((name) => !/.\.[a-z]+$/.test(name));
  const names = [...USUAL_ENVIRONMENTS, ...others];
  return names.map((name) => join(folder, name)).find(isEnvironment);
}

/**
 * basedpyright's Python package also installs a `pyright-langserver`, so a tool is known by its own
 * name first.
 */
function installedIn(folder: string, tools: Tool[], env: Env) {
  const environment = environmentIn(folder);
  for (const tool of tools.toSorted()) {
    const name = `${tool}-langserver`;
    const program = environment && programIn(programFoldersOf(environment), name);
    if (program) return { tool, command: [program] };
  }
  for (const tool of tools) {
    const installedAt = join(folder, 'node_modules', tool);
    if (!isFolder(installedAt)) continue;
    return { tool, command: nodeCommand(scriptOf(installedAt, `${tool}-langserver`), env) };
  }
  return undefined;
}

function installedOnPath(tools: Tool[], env: Env) {
  const active = env.VIRTUAL_ENV ? programFoldersOf(env.VIRTUAL_ENV) : [];
  for (const tool of tools) {
    const name = `${tool}-langserver`;
    const program = programIn(active, name) ?? programOnPath(name, env);
    if (program) return { tool, command: [program] };
  }
  return undefined;
}

function firstOf<T>(folders: string[], find: (folder: string) => T | undefined): T | undefined {
  for (const folder of folders) {
    const found = find(folder);
    if (found) return found;
  }
  return undefined;
}

/** The file's folder and those above it, up to the project's or, outside it, its repository's. */
function foldersAbove(file: string, projectDir: string): string[] {
  const folders = [...foldersUpFrom(dirname(file))];
  const top = folders.findIndex((folder) => isFolder(join(folder, '.git')));
  if (top >= 0) return folders.slice(0, top + 1);
  return folders.filter((folder) => isInside(projectDir, folder));
}

/** A project has pyright set up when it has settings for it, or has it among its own packages. */
export function pyrightFor(
  file: string,
  projectDir: string,
  env: Env,
): PythonAssignment | undefined {
  if (!isPython(file)) return undefined;
  const folders = foldersAbove(file, projectDir);
  if (folders.some(isEnvironment)) return undefined;

  const configured = folders.find((folder) => toolsSetUpIn(folder).length > 0);
  const tools: Tool[] = configured ? toolsSetUpIn(configured) : ['pyright', 'basedpyright'];
  const equipped = configured ?? folders.find((folder) => installedIn(folder, tools, env));
  if (!equipped) return undefined;
  // A worktree inside the project borrows its tools, but has its own modules.
  const worktree = folders.find((folder) => isFile(join(folder, '.git')));
  const root = !configured && worktree && isInside(equipped, worktree) ? worktree : equipped;

  const fromRoot = folders.slice(folders.indexOf(root));
  const environment = firstOf(fromRoot, environmentIn) ?? env.VIRTUAL_ENV;
  const server =
    firstOf(fromRoot, (folder) => installedIn(folder, tools, env)) ?? installedOnPath(tools, env);
  if (server) return { checker: 'pyright', root, environment, ...server };
  const [tool = 'pyright'] = tools;
  const missing = `${tool} is set up in ${root} but is not installed, so no Python edit is checked until it is.`;
  return { checker: 'pyright', root, tool, command: [], missing };
}
