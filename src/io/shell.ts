import { win32 } from 'node:path';
import type { Env } from './env.ts';
import { isFile } from './files.ts';

/** Where Windows keeps a `bash.exe` that only starts WSL. */
const WSL_STUB = /\\(system32|sysnative|windowsapps)\\bash\.exe$/i;

/** Git Bash, by its full path, since a bare `bash` may be WSL's. */
function gitBash(env: Env, exists: (path: string) => boolean): string {
  const folders = (env.PATH ?? env.Path ?? '').split(';').filter(win32.isAbsolute);
  const withGit = folders.filter((folder) => exists(win32.join(folder, 'git.exe')));
  const candidates = [
    env.CLAUDE_CODE_GIT_BASH_PATH ?? [],
    // git.exe is in Git\cmd or in Git\mingw64\bin.
    withGit.flatMap((folder) =>
      ['..', '../..'].map((up) => win32.join(folder, up, 'bin/bash.exe')),
    ),
    folders.map((folder) => win32.join(folder, 'bash.exe')),
  ].flat();
  const found = candidates.find((path) => !WSL_STUB.test(path) && exists(path));
  return found ?? win32.join(env.ProgramFiles ?? 'C:\\Program Files', 'Git/bin/bash.exe');
}

/** Undefined on a system that has only `/bin/sh`. */
export function findBash(
  env: Env,
  platform = process.platform,
  exists = isFile,
): string | undefined {
  if (platform === 'win32') return gitBash(env, exists);
  return exists('/bin/bash') ? '/bin/bash' : undefined;
}

/** A script that ends the process `$1` and all that it started. Git Bash's `kill` knows no Windows ids. */
export const treeKiller = (platform = process.platform): string =>
  // Git Bash would take `/pid` for a path.
  platform === 'win32' ? 'taskkill -pid "$1" -t -f' : 'kill -s KILL -- "-$1"';
