import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Env } from '../../io/env.ts';
import { isFile } from '../../io/files.ts';
import { pathFolders } from '../../io/program.ts';

/** The user's Claude Code. */
export function findClient(env: Env): string | undefined {
  const name = process.platform === 'win32' ? 'claude.exe' : 'claude';
  return pathFolders(env)
    .map((folder) => join(folder, name))
    .find(isFile);
}

/** Lends an empty home folder, and an environment that holds no account or settings. */
export async function withCleanHome<T>(
  env: Env,
  action: (home: string, env: Env) => T | Promise<T>,
): Promise<T> {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'workflow-client-')));
  try {
    return await action(home, {
      PATH: env.PATH ?? env.Path,
      SystemRoot: env.SystemRoot,
      HOME: home,
      USERPROFILE: home,
      TMPDIR: home,
      CLAUDE_CONFIG_DIR: join(home, '.claude'),
      CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    });
  } finally {
    rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  }
}
