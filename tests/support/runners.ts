import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { runCheck } from '../../src/proof/run-check.ts';
import { pluginRoot, sandbox, testPackages } from './sandbox.ts';

const output = (script) => spawnSync('sh', ['-c', script], { encoding: 'utf8' }).stdout.trim();

export const programs = {
  bun: output(`root='${pluginRoot}'; . "$root/hooks/runtime.sh"; find_runtime; echo "$bun"`),
  cargo: output('rustup which cargo 2>/dev/null || command -v cargo'),
  nextest: output('command -v cargo-nextest'),
  go: output('command -v go'),
  nx: output('command -v nx'),
  make: output('command -v make'),
  pytest: output('/usr/bin/python3 -m pytest --version 2>&1').startsWith('pytest'),
};

/** A project that has the test runners. `TEST_RUNNERS_PATH` puts other versions of them first. */
export function project(files, { linksPackages = true } = {}) {
  const box = sandbox({ '.gitignore': 'node_modules\ntarget\n', ...files });
  if (linksPackages) symlinkSync(testPackages, box.path('node_modules'));
  const folders = [programs.bun, programs.cargo, programs.nextest, programs.go]
    .filter(Boolean)
    .map(dirname);
  box.env.PATH = [
    process.env.TEST_RUNNERS_PATH,
    box.env.PATH,
    ...folders,
    join(testPackages, '.bin'),
  ]
    .filter(Boolean)
    .join(':');
  box.env.GOCACHE = join(homedir(), '.cache', 'go-build');
  box.env.TURBO_TELEMETRY_DISABLED = '1';
  box.env.TURBO_NO_UPDATE_NOTIFIER = '1';
  box.env.npm_config_update_notifier = 'false';
  box.check = (command, options) =>
    runCheck(command, box.project, { env: box.env, timeoutSeconds: 150, ...options });
  return box;
}

/** A line for each test and load failure, sorted. */
export const rowsOf = ({ report }) =>
  report &&
  [
    ...report.tests.map(
      ({ file, titles, outcome, failure }) =>
        `${file ?? '?'} | ${titles.join(' > ')} | ${failure?.kind ?? outcome}`,
    ),
    ...report.loadFailures.map(({ path }) => `${path} did not load`),
  ].sort();
