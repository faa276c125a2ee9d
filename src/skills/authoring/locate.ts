import { dirname, join, resolve } from 'node:path';
import { enabledPlugins } from '../../client/plugins.ts';
import { installedSkills } from '../../client/skills.ts';
import { Refusal } from '../../io/errors.ts';
import { isFile, isInside, relativePath, statOf } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { didYouMean } from '../../io/text.ts';
import { rootsOf } from './roots.ts';

function installedPath(host: Host, name: string): string {
  const skills = installedSkills(host);
  const plugin = enabledPlugins(host).find((plugin) => plugin.name === name);
  const exact = skills.find((skill) => skill.name === name || skill.alias === name);
  const found = exact
    ? [exact]
    : skills.filter((skill) => skill.name === `${skill.plugin}:${name}`);
  if (plugin && !exact) return plugin.root;
  const names = skills.map((skill) => skill.name);
  if (found.length > 1)
    throw new Refusal(
      `${name} could be ${found.map((skill) => skill.name).join(' or ')}. Name one.`,
    );
  if (!found[0])
    throw new Refusal(
      `${name} is neither a path nor an installed skill or plugin.${didYouMean(name, names)}`,
    );
  return found[0].kind === 'skill' ? dirname(found[0].file) : found[0].file;
}

/**
 * Where a name could be a skill: the plugin being written, which may not be installed, and then the
 * project.
 */
function nearby(host: Host, name: string): string | undefined {
  const roots = [rootsOf(join(host.cwd, name)).plugin, join(host.projectDir, '.claude')];
  return roots
    .flatMap((root) => (root ? join(root, 'skills', name) : []))
    .find((folder) => isFile(join(folder, 'SKILL.md')));
}

/** A path, or the name of a skill, command or plugin, as an absolute path. */
export function findPath(host: Host, subject: string): string {
  const path = resolve(host.cwd, subject);
  if (isFile(path) || isFile(join(path, 'SKILL.md'))) return path;
  // A skill's name comes before a plain folder that happens to share it.
  return (
    (/^[\w-]+$/.test(subject) && nearby(host, subject)) ||
    (statOf(path) ? path : installedPath(host, subject))
  );
}

export function findSkillFolder(host: Host, subject: string): string {
  const folder = findPath(host, subject).replace(/[\\/]SKILL\.md$/, '');
  if (!isFile(join(folder, 'SKILL.md')))
    throw new Refusal(`${subject} is not a skill: it has no SKILL.md.`);
  return folder;
}

/** From the current folder where it is inside that, and otherwise absolute. */
export const shownPath = (host: Host, path: string): string =>
  isInside(host.cwd, path) ? relativePath(host.cwd, path) || '.' : path;
