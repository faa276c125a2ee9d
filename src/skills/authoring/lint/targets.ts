import { basename, dirname, join, resolve, sep } from 'node:path';
import { readClientFile } from '../../../client/plugins.ts';
import { Refusal } from '../../../io/errors.ts';
import { foldersUpFrom, isFile, isFolder, isInside, namesIn, readText } from '../../../io/files.ts';
import { RULES_FILE } from '../../activation/rules/files.ts';
import { isPlugin, MANIFEST, rootsOf } from '../roots.ts';
import { filesUnder } from '../skill-files.ts';
import type { Kind } from '../vocabulary.ts';

/**
 * `misnamed` is a skill's file in the wrong case, `misplaced` a folder and `stray` a skill that the
 * client never looks at.
 */
export interface Target {
  kind: Kind | 'json' | 'misnamed' | 'misplaced' | 'stray' | 'missing';
  file: string;
}

const markdownIn = (kind: Kind, path: string): Target[] =>
  (isFile(path) ? [''] : filesUnder(path))
    .map((name) => ({ kind, file: join(path, name) }))
    .filter(({ file }) => file.endsWith('.md') && !/^readme\.md$/i.test(basename(file)));

function skillIn(folder: string): Target[] {
  const names = namesIn(folder).filter((name) => name.toLowerCase() === 'skill.md');
  const file = join(folder, 'SKILL.md');
  if (names.includes('SKILL.md')) return [{ kind: isStray(file) ? 'stray' : 'skill', file }];
  return names.map((name) => ({ kind: 'misnamed', file: join(folder, name) }));
}

function skillsIn(folder: string): Target[] {
  const own = skillIn(folder);
  if (own.length) return own;
  const holders = filesUnder(folder).filter((path) => /(^|\/)skill\.md$/i.test(path));
  const folders = new Set(holders.map((path) => dirname(path)));
  // A SKILL.md inside a skill is one of its templates.
  const isOutermost = (path: string) =>
    [...foldersUpFrom(dirname(path))].every((above) => !folders.has(above));
  const skills = [...folders].filter(isOutermost).flatMap((path) => skillIn(join(folder, path)));
  return [...skills, ...looseSkillsIn(folder)];
}

/** In `.claude/skills`, the client looks exactly one folder down. */
function isStray(file: string): boolean {
  const [, below] = /.*[\\/]\.claude[\\/]skills[\\/](.*)/.exec(file) ?? [];
  return below !== undefined && below.split(sep).length !== 2 && !rootsOf(file).plugin;
}

/** A file with front matter right in the skills folder was meant as a skill. */
const looseSkillsIn = (folder: string): Target[] =>
  namesIn(folder)
    .map((name) => join(folder, name))
    .filter(
      (file) =>
        file.endsWith('.md') && isFile(file) && isStray(file) && readText(file)?.startsWith('---'),
    )
    .map((file) => ({ kind: 'stray', file }));

/** Among commands, a folder with a SKILL.md is one skill. */
function commandsIn(path: string): Target[] {
  const skills = skillsIn(path);
  const isLoose = ({ file }: Target) =>
    !skills.some((skill) => isInside(dirname(skill.file), file));
  return [...skills, ...markdownIn('command', path).filter(isLoose)];
}

const jsonAt = (...files: string[]): Target[] =>
  files.filter(isFile).map((file) => ({ kind: 'json', file }));

function componentsIn(root: string): Target[] {
  const manifest = readClientFile(join(root, MANIFEST));
  const places = (key: string, usual = key) =>
    [usual, manifest[key]]
      .flat()
      .flatMap((path) => (typeof path === 'string' ? resolve(root, path) : []));
  const misplaced = ['skills', 'commands', 'agents', 'hooks'].map((name) =>
    join(root, '.claude-plugin', name),
  );
  return [
    ...jsonAt(join(root, MANIFEST), ...places('hooks', 'hooks/hooks.json')),
    ...(basename(root) === '.claude'
      ? jsonAt(join(root, 'settings.json'), join(root, 'settings.local.json'))
      : []),
    ...jsonAt(join(root, RULES_FILE), join(root, 'skills', RULES_FILE)),
    ...misplaced.filter(isFolder).map((file): Target => ({ kind: 'misplaced', file })),
    ...skillIn(root),
    ...places('skills').flatMap(skillsIn),
    ...places('commands').flatMap(commandsIn),
    ...places('agents').flatMap((path) => markdownIn('agent', path)),
  ];
}

/** What the folders around a path say that it is. */
function kindByPlace(path: string): Kind | undefined {
  for (const folder of foldersUpFrom(path)) {
    if (folder !== path && isFile(join(folder, 'SKILL.md'))) return 'skill';
    if (basename(folder) === 'commands') return 'command';
    if (basename(folder) === 'agents') return 'agent';
    if (/^(skills|\.claude)$/.test(basename(folder)) || isPlugin(folder)) break;
  }
  return undefined;
}

function targetsOfFile(file: string): Target[] {
  if (file.endsWith('.json')) return jsonAt(file);
  if (basename(file).toLowerCase() === 'skill.md') return skillIn(dirname(file));
  if (!/\.md$/i.test(file))
    throw new Refusal(`${file} is not a Markdown or JSON file, so there is nothing to lint.`);
  const guess = () => (/^tools:/m.test(readText(file) ?? '') ? 'agent' : 'command');
  const kind = kindByPlace(file) ?? (isStray(file) ? 'stray' : guess());
  if (kind !== 'skill') return [{ kind, file }];
  return skillIn(
    [...foldersUpFrom(file)].find((folder) => isFile(join(folder, 'SKILL.md'))) ?? file,
  );
}

function targetsOfFolder(folder: string): Target[] {
  if (isPlugin(folder) || basename(folder) === '.claude') return componentsIn(folder);
  if (skillIn(folder).length) return skillIn(folder);
  if (basename(folder) === 'commands') return commandsIn(folder);
  const kind = kindByPlace(folder);
  const here = kind === 'command' || kind === 'agent' ? markdownIn(kind, folder) : [];
  const { plugins } = readClientFile(join(folder, '.claude-plugin', 'marketplace.json'));
  const listed = [plugins]
    .flat()
    .map((plugin) => (plugin as { source?: unknown } | undefined)?.source);
  const roots = [
    folder,
    ...listed.flatMap((source) => (typeof source === 'string' ? resolve(folder, source) : [])),
  ];
  const found = [
    ...[...roots, join(folder, '.claude')].flatMap(componentsIn),
    ...jsonAt(join(folder, 'hooks.json')),
    ...skillsIn(folder),
  ];
  return found.length ? found : here;
}

/**
 * The files to check for a file, a skill, a plugin, a marketplace, a project or a folder of any of
 * them.
 */
export function targetsOf(path: string): Target[] {
  const targets = isFolder(path) ? targetsOfFolder(path) : targetsOfFile(path);
  if (!targets.length) return [{ kind: 'missing', file: path }];
  const rules = targets.flatMap(({ kind, file }) =>
    kind === 'skill' ? jsonAt(join(dirname(file), RULES_FILE)) : [],
  );
  return [...new Map([...targets, ...rules].map((target) => [target.file, target])).values()];
}
