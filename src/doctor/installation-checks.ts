import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { settingsFiles } from '../client/settings.ts';
import type { Wiring } from '../client/wiring.ts';
import { findPackage } from '../feedback/types/scope.ts';
import { messageOf } from '../io/errors.ts';
import { isFile, readText, statOf, writeAtomic } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { runProgram } from '../io/program.ts';
import { shellQuote } from '../io/text.ts';

export interface Finding {
  /** A note does not make `doctor` fail. */
  level: 'problem' | 'note';
  message: string;
  fix: string;
}

export const problem = (message: string, fix: string): Finding => ({
  level: 'problem',
  message,
  fix,
});
export const note = (message: string, fix: string): Finding => ({ level: 'note', message, fix });

/** The first to have `--no-env-file`, without which a project's .env could switch a guard off. */
const OLDEST_BUN = '1.3.3';
const REINSTALL =
  'Reinstall the plugin: claude plugin uninstall workflow, then claude plugin install workflow@workflow';

const installPackages = (host: Host): string =>
  `Run: npm ci --ignore-scripts --prefix ${shellQuote(host.pluginRoot)}`;

export function checkRuntime(host: Host): Finding[] {
  const findings: Finding[] = [];
  const bun = process.versions.bun ?? '0';
  if (bun.localeCompare(OLDEST_BUN, 'en', { numeric: true }) < 0) {
    findings.push(
      problem(
        `Bun ${bun} is older than ${OLDEST_BUN}.`,
        `${installPackages(host)}, or: bun upgrade`,
      ),
    );
  }
  if (!runProgram('git', ['--version'], host).ok) {
    findings.push(
      problem(
        'git was not found, so commits and history are unavailable.',
        'Install git and put it on PATH.',
      ),
    );
  }
  const probe = join(host.dataDir, `probe-${process.pid}`);
  try {
    writeAtomic(probe, 'probe');
    rmSync(probe);
  } catch (error) {
    findings.push(
      problem(
        `The data folder cannot be written: ${messageOf(error)}`,
        `Free space, or fix the permissions of ${host.dataDir}`,
      ),
    );
  }
  return findings;
}

export function checkPackages(host: Host): Finding[] {
  const { dependencies = {} } = JSON.parse(readText(join(host.pluginRoot, 'package.json')) ?? '{}');
  // This is running, so some Bun was found.
  const missing = Object.keys(dependencies).filter(
    (name) => name !== 'bun' && !findPackage(name, host.pluginRoot),
  );
  return missing.length > 0
    ? [problem(`Packages are missing: ${missing.join(', ')}.`, installPackages(host))]
    : [];
}

const ENTRY_NAME = /^set -- ([\w-]+)/;

function brokenScripts(host: Host): Finding[] {
  const file = join(host.pluginRoot, 'hooks', 'hooks.json');
  try {
    const wiring: Wiring = JSON.parse(readText(file) ?? '').hooks;
    const entries = Object.values(wiring).flatMap((groups) =>
      groups.flatMap(({ hooks }) => hooks.map(({ command }) => ENTRY_NAME.exec(command)?.[1])),
    );
    const scripts = [
      'launch.sh',
      'launch-files.sh',
      'launch-if.sh',
      'launch-once.sh',
      'from-source.ts',
      ...new Set(entries.map((entry) => `${entry}.ts`)),
    ];
    return scripts
      .filter((script) => !isFile(join(host.pluginRoot, 'hooks', script)))
      .map((script) => problem(`hooks/${script} is missing.`, REINSTALL));
  } catch (error) {
    return [problem(`${file} cannot be read: ${messageOf(error)}`, REINSTALL)];
  }
}

export async function checkWiring(host: Host): Promise<Finding[]> {
  const { readClientFile } = await import('../client/plugins.ts');
  const findings = brokenScripts(host);
  const settings = settingsFiles(host).map((file) => ({ file, values: readClientFile(file) }));
  const allOff = settings.findLast(({ values }) => 'disableAllHooks' in values);
  if (allOff?.values.disableAllHooks)
    findings.push(problem('Every hook is off.', `Remove disableAllHooks from ${allOff.file}`));

  const switches = Object.entries(
    Object.assign({}, ...settings.map(({ values }) => values.enabledPlugins)),
  ).filter(([id]) => id.startsWith('workflow@'));
  const [first] = switches;
  if (first && !switches.some(([, on]) => on))
    findings.push(problem('The plugin is switched off.', `Run: claude plugin enable ${first[0]}`));

  const session = host.env.CLAUDE_CODE_SESSION_ID;
  if (session && !statOf(join(host.dataDir, 'sessions', session))) {
    findings.push(
      note(
        'No hook has run in this conversation.',
        'Restart Claude Code: hooks load at the start.',
      ),
    );
  }
  return findings;
}
