import { chmodSync, lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Refusal, UsageError } from '../../../io/errors.ts';
import { foldersUpFrom, isFile, readText } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { kebabCase } from '../../../io/text.ts';
import { nameProblem } from '../lint/name.ts';
import { MANIFEST } from '../roots.ts';
import type { Kind } from '../vocabulary.ts';

export const SCOPES = ['project', 'personal', 'plugin'] as const;
export type Scope = (typeof SCOPES)[number];

/** The folder that holds `skills`, `commands`, `agents` and `hooks`. */
export function rootOf(host: Host, scope: Scope): string {
  if (scope === 'personal') return host.claudeDir;
  if (scope === 'project') return join(host.projectDir, '.claude');
  const root = [...foldersUpFrom(host.cwd)].find((folder) => isFile(join(folder, MANIFEST)));
  if (root) return root;
  throw new Refusal(
    'This folder is not in a plugin. Run it in one that has .claude-plugin/plugin.json.',
  );
}

export function checkNewName(name: string, kind: Kind, isNamespaced: boolean): void {
  const problem = nameProblem(name, kind, isNamespaced);
  if (!problem) return;
  const mended = kebabCase(name);
  throw new UsageError(
    `The name "${name}" ${problem}.${nameProblem(mended, kind, isNamespaced) ? '' : ` Try ${mended}.`}`,
  );
}

/** A file under the plugin's `skills` folder, with each `{{key}}` replaced. */
export function fromTemplate(
  host: Host,
  path: string,
  values: Record<string, string> = {},
): string {
  const template = readText(join(host.pluginRoot, 'skills', path));
  if (template === undefined)
    throw new Refusal(`The template skills/${path} is missing. Install the plugin again.`);
  return template.replace(/\{\{(\w+)\}\}/g, (whole, key: string) => values[key] ?? whole);
}

/**
 * Writes all of the files, or none when one of them is already there. Scripts become executable.
 */
export function createFiles(files: Record<string, string>): string[] {
  const taken = Object.keys(files).find((path) => lstatSync(path, { throwIfNoEntry: false }));
  if (taken)
    throw new Refusal(
      `${taken} already exists, and nothing was written. Edit it, or choose another name.`,
    );
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: 'wx' });
    if (text.startsWith('#!')) chmodSync(path, 0o755);
  }
  return Object.keys(files);
}
