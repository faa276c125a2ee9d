import { basename, dirname, join, resolve } from 'node:path';
import type { Watch } from '../io/cache.ts';
import { foldersUpFrom, isFile, namesIn, readText, realPath, statOf } from '../io/files.ts';
import type { Host } from '../io/host.ts';

const MANAGED_FOLDERS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: '/Library/Application Support/ClaudeCode',
  win32: 'C:\\Program Files\\ClaudeCode',
};

/** Where an organisation puts what nobody on the machine may override. */
export const managedFolder = MANAGED_FOLDERS[process.platform] ?? '/etc/claude-code';

/** A worktree's `.git` is a file that names its git folder, whose `commondir` names the main one. */
function mainCheckoutOf(root: string): string {
  const link = join(root, '.git');
  const gitFolder = isFile(link) ? /^gitdir: (.+)/.exec(readText(link) ?? '')?.[1] : undefined;
  const shared = gitFolder && readText(resolve(root, gitFolder, 'commondir'))?.trim();
  if (!gitFolder || !shared) return root;
  const mainGitFolder = resolve(root, gitFolder, shared);
  return basename(mainGitFolder) === '.git' ? dirname(mainGitFolder) : root;
}

/** The project folder's own, and the repository's, which the client reads over it. */
function localFiles({ projectDir, claudeDir }: Host): [own: string, repository: string] {
  const localIn = (folder: string) => join(folder, '.claude', 'settings.local.json');
  const root = [...foldersUpFrom(projectDir)].find((folder) => statOf(join(folder, '.git')));
  const checkout = root ? mainCheckoutOf(root) : projectDir;
  const isHome = realPath(join(checkout, '.claude')) === realPath(claudeDir);
  return [localIn(projectDir), localIn(isHome ? projectDir : checkout)];
}

/** The person's settings files, lowest first. `local` is the repository's, unless the project folder has one. */
export function settingsFiles(host: Host): [user: string, project: string, local: string] {
  const [own, repository] = localFiles(host);
  return [
    join(host.claudeDir, 'settings.json'),
    join(host.projectDir, '.claude', 'settings.json'),
    isFile(own) ? own : repository,
  ];
}

/** Lowest first. */
export function managedSettingsFiles(watch: Watch = (path) => path): string[] {
  if (!statOf(watch(managedFolder))) return [];
  const dropIns = watch(join(managedFolder, 'managed-settings.d'));
  const names = namesIn(dropIns).filter((name) => /^[^.].*\.json$/.test(name));
  return [
    join(managedFolder, 'managed-settings.json'),
    ...names.map((name) => join(dropIns, name)),
  ];
}

/** Every settings file that the client reads, lowest first. */
export function allSettingsFiles(host: Host, watch?: Watch): string[] {
  const [user, project] = settingsFiles(host);
  return [...new Set([user, project, ...localFiles(host), ...managedSettingsFiles(watch)])];
}
