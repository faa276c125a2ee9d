import { basename, dirname, join, resolve } from 'node:path';
import type { Watch } from '../io/cache.ts';
import { switchValue } from '../io/env.ts';
import { messageOf } from '../io/errors.ts';
import {
  foldersUpFrom,
  isFile,
  isFolder,
  namesIn,
  readText,
  realPath,
  statOf,
} from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { isObject, type JsonObject } from '../io/json.ts';
import { readFrontMatter } from './front-matter.ts';
import { enabledPlugins, mergedSetting, type Plugin, readClientFile } from './plugins.ts';
import { allSettingsFiles, managedFolder } from './settings.ts';

export interface Skill {
  /** What the Skill tool takes: the folder's or file's name, after `<plugin>:` for a plugin's. */
  name: string;
  /** The front matter's `name` where that differs. The Skill tool takes it too. */
  alias?: string;
  kind: 'skill' | 'command';
  file: string;
  scope: 'managed' | 'personal' | 'project' | 'plugin';
  plugin?: string;
  /** With `when_to_use`; without either, the body's first line. */
  description: string;
  body: string;
  frontMatter: JsonObject;
  modelInvocable: boolean;
}

/** The client hides a skill with `paths` until such a file has been touched, unless it is a plugin's. */
export const awaitsPaths = ({ plugin, frontMatter }: Skill): boolean =>
  !plugin && Boolean(frontMatter.paths);

type Found = Pick<Skill, 'name' | 'kind' | 'file' | 'scope' | 'plugin'>;
type Place = Pick<Skill, 'name' | 'kind' | 'file'>;
type Report = (file: string, message: string) => void;

const SKILL_FILE = 'SKILL.md';
const MAX_COMMAND_DEPTH = 8;

function skillsIn(folder: string, watch: Watch, report: Report): Place[] {
  return namesIn(watch(folder)).flatMap((name) => {
    const file = watch(join(folder, name, SKILL_FILE));
    if (isFile(file)) return { name, kind: 'skill', file };
    const misnamed = namesIn(dirname(file)).find((other) => other.toLowerCase() === 'skill.md');
    if (misnamed)
      report(file, `${watch(join(folder, name, misnamed))} is not loaded. Name it ${SKILL_FILE}.`);
    return [];
  });
}

/** `a/b.md` is `a:b`. A folder with a SKILL.md is one command. */
function commandsIn(folder: string, watch: Watch, parents: string[] = []): Place[] {
  if (parents.length > MAX_COMMAND_DEPTH) return [];
  const names = namesIn(watch(folder));
  if (parents.length && names.includes(SKILL_FILE)) {
    return [{ name: parents.join(':'), kind: 'skill', file: join(folder, SKILL_FILE) }];
  }
  return names.flatMap((name) => {
    const file = join(folder, name);
    if (isFolder(file)) return commandsIn(file, watch, [...parents, name]);
    return name.endsWith('.md')
      ? { name: [...parents, name.slice(0, -3)].join(':'), kind: 'command', file }
      : [];
  });
}

const pathsIn = (root: string, listed: unknown): string[] =>
  [listed].flat().flatMap((path) => (typeof path === 'string' ? resolve(root, path) : []));

/**
 * `skills` in the manifest or the marketplace's entry adds to the default folder. But plugins whose
 * source is the marketplace's own root share that folder, so there the entry's list is all they have.
 */
function skillFolders({ root, entry = {} }: Plugin, manifest: JsonObject, watch: Watch): string[] {
  const ofEntry = pathsIn(root, entry.skills).filter((folder) => isFolder(watch(folder)));
  const sharesRoot = typeof entry.source === 'string' && /^\.?\/?$/.test(entry.source);
  if (sharesRoot && ofEntry.length) return ofEntry;

  const usual = watch(join(root, 'skills'));
  const isOneSkill = !isFolder(usual) && isFile(watch(join(root, SKILL_FILE)));
  return [isOneSkill ? root : usual, ...pathsIn(root, manifest.skills), ...ofEntry];
}

function foundInPlugin(plugin: Plugin, watch: Watch, report: Report): Found[] {
  const { name, root, entry = {} } = plugin;
  const manifestFile = watch(join(root, '.claude-plugin', 'plugin.json'));
  const manifest = readClientFile(manifestFile);
  // The client refuses a plugin that has a manifest when its entry claims to stand in for one.
  if (entry.strict === false && (entry.skills || entry.commands) && isFile(manifestFile)) return [];

  const skills = skillFolders(plugin, manifest, watch).flatMap((folder): Place[] => {
    const file = watch(join(folder, SKILL_FILE));
    // A folder that is itself a skill goes by the name in its front matter.
    return isFile(file) ? [{ name: '', kind: 'skill', file }] : skillsIn(folder, watch, report);
  });
  // The manifest's `commands` replaces the default folder, and the entry's adds to it.
  const commandPaths = pathsIn(root, [manifest.commands ?? 'commands', entry.commands].flat());
  const commands = commandPaths.flatMap((path): Place[] =>
    isFile(watch(path))
      ? [{ name: basename(path, '.md'), kind: 'command', file: path }]
      : commandsIn(path, watch),
  );
  return [...skills, ...commands].map((place) => ({ ...place, scope: 'plugin', plugin: name }));
}

function readSkill(found: Found, report: Report): Skill[] {
  try {
    const { data, body, error } = readFrontMatter(readText(found.file) ?? '');
    if (error)
      report(
        found.file,
        `${found.file}: the front matter is not valid YAML, so it is ignored: ${error}`,
      );
    const text = (key: string) => (isObject(data[key]) ? '' : String(data[key] ?? '').trim());
    const prefix = found.plugin ? `${found.plugin}:` : '';
    const name = prefix + (found.name || text('name') || basename(dirname(found.file)));
    const alias =
      found.kind === 'skill' && /^[\w.-]+$/.test(text('name')) ? prefix + text('name') : name;
    const summary = text('description') || (/[^#\s].*/.exec(body)?.[0] ?? '');
    const description = [summary, text('when_to_use')].filter(Boolean).join(' - ');
    const modelInvocable = !switchValue(text('disable-model-invocation'));
    return [
      {
        ...found,
        name,
        ...(alias !== name && { alias }),
        description,
        body,
        frontMatter: data,
        modelInvocable,
      },
    ];
  } catch (error) {
    report(found.file, messageOf(error));
    return [];
  }
}

/** One plugin's skills and commands, whether or not it is installed. */
export const pluginSkills = (plugin: Plugin, report: Report): Skill[] =>
  foundInPlugin(plugin, (path) => path, report).flatMap((found) => readSkill(found, report));

/** The project's `.claude`, then those above it as far as the repository's root. */
function projectFolders({ projectDir, claudeDir }: Host): string[] {
  const folders: string[] = [];
  for (const folder of foldersUpFrom(projectDir)) {
    if (join(folder, '.claude') === claudeDir) break;
    folders.push(join(folder, '.claude'));
    if (statOf(join(folder, '.git'))) break;
  }
  return folders;
}

/** Of two with one name or one file, the first counts. Only plugins may share a command's file. */
function withoutRepeats(skills: Skill[]): Skill[] {
  const seen = new Set<string>();
  return skills.filter(({ name, file, kind, plugin }) => {
    const marks = plugin && kind === 'command' ? [name] : [name, realPath(file)];
    if (marks.some((mark) => seen.has(mark))) return false;
    for (const mark of marks) seen.add(mark);
    return true;
  });
}

/**
 * Every skill and command, as the client finds them.
 * `report` hears of files that cannot be used. Slow to import: keep it off the hot path.
 */
export function installedSkills(
  host: Host,
  watch: Watch = (path) => path,
  report: Report = () => {},
): Skill[] {
  const managed = isFolder(watch(managedFolder)) ? [join(managedFolder, '.claude')] : [];
  const homes = [
    ...managed.map((folder) => ({ folder, scope: 'managed' as const })),
    { folder: host.claudeDir, scope: 'personal' as const },
    ...projectFolders(host).map((folder) => ({ folder, scope: 'project' as const })),
  ];
  const inHomes = (find: (folder: string) => Place[]): Found[] =>
    homes.flatMap(({ folder, scope }) => find(folder).map((place) => ({ ...place, scope })));
  const found = [
    ...inHomes((folder) => skillsIn(join(folder, 'skills'), watch, report)),
    ...inHomes((folder) => commandsIn(join(folder, 'commands'), watch)),
    ...enabledPlugins(host, watch).flatMap((plugin) => foundInPlugin(plugin, watch, report)),
  ];
  const skills = found.flatMap((place) => readSkill({ ...place, file: watch(place.file) }, report));

  const settings = allSettingsFiles(host, watch).map((file) => watch(file));
  const overrides = mergedSetting(settings, 'skillOverrides');
  const isHidden = ({ name, plugin }: Skill) =>
    !plugin && (overrides[name] === 'off' || overrides[name] === 'user-invocable-only');
  return withoutRepeats(skills).map((skill) =>
    isHidden(skill) ? { ...skill, modelInvocable: false } : skill,
  );
}
