import { dirname, isAbsolute, join } from 'node:path';
import type { LanguageServer, LanguageServers } from '../../../config/schema.ts';
import type { Env } from '../../../io/env.ts';
import { foldersUpFrom, isFile, statOf } from '../../../io/files.ts';
import { programOnPath } from '../programs.ts';

export interface ConfiguredAssignment {
  checker: 'configured';
  name: string;
  root: string;
  /** Its program is an absolute path, unless it is missing. */
  server: LanguageServer;
  missing?: string;
}

export const hasEnding = (file: string, { extensions }: LanguageServer): boolean =>
  extensions.some((ending) => file.endsWith(ending));

/**
 * Resolved here, because starting it by name in the project's folder could find a file of the
 * project's.
 */
export function programOf({ command: [name = ''] }: LanguageServer, env: Env): string | undefined {
  if (!isAbsolute(name)) return programOnPath(name, env);
  return isFile(name) ? name : undefined;
}

/**
 * The nearest folder with one of the markers.
 * With no markers named, the project or the file's worktree.
 */
function rootOf(file: string, projectDir: string, markers: string[] = []): string | undefined {
  const folders = [...foldersUpFrom(dirname(file))];
  const has = (folder: string, name: string) => statOf(join(folder, name)) !== undefined;
  if (markers.length > 0)
    return folders.find((folder) => markers.some((marker) => has(folder, marker)));
  return folders.find((folder) => folder === projectDir || has(folder, '.git'));
}

export function configuredFor(
  file: string,
  projectDir: string,
  env: Env,
  servers: LanguageServers,
): ConfiguredAssignment | undefined {
  for (const [name, server] of Object.entries(servers)) {
    const root = hasEnding(file, server) && rootOf(file, projectDir, server.rootMarkers);
    if (!root) continue;
    const [named, ...args] = server.command;
    const program = programOf(server, env);
    if (program) {
      const found = { ...server, command: [program, ...args] };
      return { checker: 'configured', name, root, server: found };
    }
    const missing = `${named}, the program of the language server "${name}", was not found. Install it, or give its absolute path.`;
    return { checker: 'configured', name, root, server, missing };
  }
  return undefined;
}
