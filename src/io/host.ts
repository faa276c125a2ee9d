import { join, resolve } from 'node:path';
import type { Env } from './env.ts';
import { foldersUpFrom, isFolder, namesIn, statOf } from './files.ts';

/** Where things are. Entry points build it from the environment; subjects get it as a value. */
export interface Host {
  env: Env;
  cwd: string;
  /** The client's own folder, normally `~/.claude`. */
  claudeDir: string;
  pluginRoot: string;
  projectDir: string;
  /** Caches and per-conversation memory: safe to delete. */
  dataDir: string;
}

/** The nearest repository or the conversation's project; outside both, the nearest folder that looks like a project. */
function findProject(cwd: string, home: string, told: string | undefined): string {
  const folders = [...foldersUpFrom(cwd)];
  const marked = (folder: string) =>
    folder !== home &&
    ['.claude', 'plans', 'openspec', 'package.json'].some((name) => statOf(join(folder, name)));
  return (
    folders.find((folder) => folder === told || statOf(join(folder, '.git'))) ??
    folders.find(marked) ??
    cwd
  );
}

/** Only hooks are told the data folder, so a terminal has to find the one that the client made. */
function findDataDir(claudeDir: string): string {
  const parent = join(claudeDir, 'plugins', 'data');
  const ours = namesIn(parent).find(
    (name) => name.startsWith('workflow-') && isFolder(join(parent, name, 'sessions')),
  );
  return join(parent, ours ?? 'workflow-workflow');
}

export function hostFrom(env: Env, cwd: string): Host {
  const home = env.HOME || env.USERPROFILE || cwd;
  const claudeDir = env.CLAUDE_CONFIG_DIR || join(home, '.claude');
  return {
    env,
    cwd,
    claudeDir,
    pluginRoot: resolve(
      env.WORKFLOW_ROOT || env.CLAUDE_PLUGIN_ROOT || join(import.meta.dirname, '../..'),
    ),
    projectDir: env.CLAUDE_PROJECT_DIR
      ? resolve(env.CLAUDE_PROJECT_DIR)
      : findProject(cwd, home, env.WORKFLOW_PROJECT),
    dataDir: env.CLAUDE_PLUGIN_DATA || env.WORKFLOW_DATA || findDataDir(claudeDir),
  };
}
