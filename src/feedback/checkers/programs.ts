import { join } from 'node:path';
import type { Env } from '../../io/env.ts';
import { isFile, readText } from '../../io/files.ts';
import { isObject, type JsonObject, parseOrUndefined } from '../../io/json.ts';
import { pathFolders } from '../../io/program.ts';

const ENDINGS = process.platform === 'win32' ? ['.exe', ''] : [''];

export const programIn = (folders: string[], name: string): string | undefined =>
  folders.flatMap((folder) => ENDINGS.map((ending) => join(folder, name + ending))).find(isFile);

export const programOnPath = (name: string, env: Env): string | undefined =>
  programIn(pathFolders(env), name);

/**
 * Runs a script with this Bun, which then neither downloads packages nor reads the project's .env
 * or bunfig.toml.
 */
export const bunCommand = (script: string, pluginRoot: string): string[] => [
  process.execPath,
  '--no-env-file',
  '--no-install',
  `--config=${join(pluginRoot, 'hooks/bunfig.toml')}`,
  script,
];

/** A project's tools are written for Node, so Bun only stands in for it. */
export function nodeCommand(script: string, env: Env): string[] {
  const node = programOnPath('node', env);
  return node ? [node, script] : [process.execPath, '--no-env-file', '--no-install', script];
}

export function manifestIn(folder: string): JsonObject {
  const manifest = parseOrUndefined(readText(join(folder, 'package.json')));
  return isObject(manifest) ? manifest : {};
}

/** The script that a package installs as the command `name`. */
export function scriptOf(installedAt: string, name: string): string {
  const { bin } = manifestIn(installedAt);
  return join(installedAt, String(isObject(bin) ? bin[name] : bin));
}
