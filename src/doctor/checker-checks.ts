import { dirname, extname, join } from 'node:path';
import { loadConfig } from '../config/load.ts';
import type { LanguageServers } from '../config/schema.ts';
import { CONFIG_FILE } from '../config/sources.ts';
import { frameworkOf, toolFor } from '../feedback/checkers/components/frameworks.ts';
import { hasEnding, programOf } from '../feedback/checkers/configured/detect.ts';
import { Disk } from '../feedback/checkers/disk.ts';
import { isPython, pyrightFor } from '../feedback/checkers/python/detect.ts';
import { typeScriptFor } from '../feedback/checkers/typescript/detect.ts';
import { filesBelow } from '../feedback/checkers/walk.ts';
import { findPackage, isScript } from '../feedback/types/scope.ts';
import { isFile, realPath, relativePath } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { packageManager } from '../proof/detect/node.ts';
import { type Finding, note } from './installation-checks.ts';

const ADD_FOR_DEVELOPMENT: Record<string, string> = {
  npm: 'install --save-dev',
  pnpm: 'add --save-dev',
};

/** Another package manager's command would leave a second lockfile. */
function installAdvice(packages: string, file: string): string {
  const manager = packageManager(dirname(file));
  return `Run: ${manager} ${ADD_FOR_DEVELOPMENT[manager] ?? 'add --dev'} ${packages}`;
}

/** One file of each kind from each folder: its neighbours have the same checker. */
function sampleFiles(projectDir: string): string[] {
  const disk = new Disk((name) => isScript(name) || isPython(name) || Boolean(frameworkOf(name)));
  const files = filesBelow(disk, projectDir, (folder) => isFile(join(folder, 'pyvenv.cfg')));
  return [...new Map(files.map((file) => [dirname(file) + extname(file), file])).values()];
}

function checkComponent(file: string, shown: string): Finding | undefined {
  const framework = frameworkOf(file);
  if (!framework) return undefined;
  const { name, tool, oldest } = framework;
  const unchecked = `${name} files such as ${shown} are not checked after an edit`;
  if (toolFor(framework, file)) {
    if (typeScriptFor(file)) return undefined;
    const fix = 'Install typescript, and add a tsconfig.json or jsconfig.json that includes them.';
    return note(`${unchecked}: ${tool} needs TypeScript and its settings.`, fix);
  }
  if (findPackage(tool, dirname(file)))
    return note(
      `${unchecked}: ${tool} is older than ${oldest}.`,
      installAdvice(`${tool}@latest`, file),
    );
  return note(`${unchecked}: ${tool} is not installed.`, installAdvice(`${tool} typescript`, file));
}

function checkScript(file: string): Finding | undefined {
  const missing = typeScriptFor(file)?.missing;
  return missing ? note(missing, installAdvice('typescript', file)) : undefined;
}

function checkPython(file: string, projectDir: string, { env }: Host): Finding | undefined {
  const assignment = pyrightFor(file, projectDir, env);
  if (!assignment?.missing) return undefined;
  const { missing, tool, root } = assignment;
  const install = isFile(join(root, 'uv.lock')) ? 'uv add --dev' : 'pip install';
  return note(missing, `In the project's environment, run: ${install} ${tool}`);
}

function checkServers(servers: LanguageServers, { env, claudeDir }: Host): Finding[] {
  return Object.entries(servers)
    .filter(([, server]) => !programOf(server, env))
    .map(([name, { command }]) =>
      note(
        `${command[0]}, the program of the language server "${name}", was not found.`,
        `Install it, or give its absolute path in ${join(claudeDir, CONFIG_FILE)}`,
      ),
    );
}

/**
 * Notes only: a project works without its checkers, and only the feedback after an edit is lost.
 */
export async function checkCheckers(host: Host): Promise<Finding[]> {
  const { hooks, languageServers = {} } = (await loadConfig(host)).config.workflow;
  if (!hooks.typeChecker.enabled && !hooks.buildCheck.enabled) return [];
  const projectDir = realPath(host.projectDir);
  const servers = Object.values(languageServers);

  const findings = sampleFiles(projectDir)
    .filter((file) => !servers.some((server) => hasEnding(file, server)))
    .flatMap((file) => {
      if (isPython(file)) return checkPython(file, projectDir, host) ?? [];
      if (isScript(file)) return checkScript(file) ?? [];
      return checkComponent(file, relativePath(projectDir, file)) ?? [];
    });
  const onePerFix = findings.filter(
    ({ fix }, index) => findings.findIndex((other) => other.fix === fix) === index,
  );
  return [...onePerFix, ...checkServers(languageServers, host)];
}
