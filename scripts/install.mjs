// Runs `npm ci` in each named folder whose lockfile is newer than its packages.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

for (const folder of process.argv.slice(2)) {
  if (
    modified(join(folder, 'node_modules/.package-lock.json')) >=
    modified(join(folder, 'package-lock.json'))
  )
    continue;
  console.error(`Installing the packages of ${join(folder, 'package.json')}`);
  // No scripts, as when Claude Code installs the plugin: what is tested is what users get.
  const { status } = spawnSync(
    'npm ci --ignore-scripts --include=dev --no-audit --no-fund --loglevel=error',
    {
      cwd: folder,
      shell: true,
      stdio: ['ignore', 2, 2],
    },
  );
  if (status !== 0) process.exit(status ?? 1);
}
