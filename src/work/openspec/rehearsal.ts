import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Env } from '../../io/env.ts';
import { Refusal } from '../../io/errors.ts';
import { isFile, isFolder, namesIn } from '../../io/files.ts';
import { runOpenSpec } from './cli.ts';

/** What a run of OpenSpec does to files that are already there. */
export interface Casualties {
  removed: string[];
  edited: string[];
}

/** As deep as `.tool/commands/openspec/apply.md`, with one level to spare. */
const MAX_DEPTH = 5;
const NEVER_OPENSPECS = ['.git', 'node_modules', 'worktrees'];

function filesBelow(root: string, path: string): string[] {
  if (!isFolder(join(root, path))) return [path];
  if (path.split('/').length >= MAX_DEPTH) return [];
  return namesIn(join(root, path))
    .filter((name) => !NEVER_OPENSPECS.includes(name))
    .flatMap((name) => filesBelow(root, `${path}/${name}`));
}

/** The files that some version of OpenSpec may take for its own. */
function candidatesIn(root: string): string[] {
  const names = namesIn(root);
  const toolFiles = names
    .filter((name) => name.startsWith('.') && !NEVER_OPENSPECS.includes(name))
    .flatMap((name) => filesBelow(root, name))
    .filter((path) => /openspec|opsx/i.test(path));
  const ownFiles = namesIn(join(root, 'openspec')).map((name) => `openspec/${name}`);
  const instructions = names.filter((name) => /\.md$/i.test(name));
  return [...instructions, ...ownFiles, ...toolFiles].filter((path) => isFile(join(root, path)));
}

/** OpenSpec also writes its settings, and clears old Codex prompts, in the home folder. */
function withOwnHome(env: Env, scratch: string): Env {
  const home = env.HOME || env.USERPROFILE || scratch;
  const settings = join(env.XDG_CONFIG_HOME || join(home, '.config'), 'openspec', 'config.json');
  if (isFile(settings)) copy(settings, join(scratch, 'openspec', 'config.json'));
  return { ...env, XDG_CONFIG_HOME: scratch, CODEX_HOME: scratch };
}

function copy(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  copyFileSync(from, to);
}

/**
 * Runs `init` or `update` on a copy, since OpenSpec has no dry run and each version has its own
 * list.
 */
export function rehearseOpenSpec(root: string, env: Env, args: string[]): Casualties {
  const paths = candidatesIn(root);
  if (paths.length === 0) return { removed: [], edited: [] };

  const scratch = mkdtempSync(join(tmpdir(), 'workflow-openspec-'));
  const project = join(scratch, 'project');
  try {
    for (const path of paths) copy(join(root, path), join(project, path));
    if (isFolder(join(root, 'openspec')))
      mkdirSync(join(project, 'openspec', 'changes'), { recursive: true });

    const { ok, output } = runOpenSpec(root, withOwnHome(env, scratch), [...args, project]);
    if (!ok) throw new Refusal(`Nothing was changed, as OpenSpec failed on a copy:\n${output}`);

    const isKept = (path: string) => isFile(join(project, path));
    const differs = (path: string) =>
      !readFileSync(join(project, path)).equals(readFileSync(join(root, path)));
    return {
      removed: paths.filter((path) => !isKept(path)),
      edited: paths.filter(isKept).filter(differs),
    };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
