import { dirname } from 'node:path';
import type { Env } from '../../../io/env.ts';
import { Connection } from '../lsp/connection.ts';
import { changeOf, errorsAmong, type ServerDiagnostic } from '../lsp/protocol.ts';
import type { Engine } from '../typescript/engines/engine.ts';
import type { Config } from '../typescript/project/configs.ts';
import type { Project } from '../typescript/project/project.ts';
import type { HostRequest, HostSetup } from './host.ts';

interface Hosting extends Omit<HostSetup, 'tsconfig'> {
  name: string;
  command: string[];
  env: Env;
}

/**
 * One tsconfig, checked by a tool in a process of its own. Such tools keep global state, expect to
 * run in the project's folder, and run its configuration files.
 */
export function hostedEngine(hosting: Hosting, project: Project, first: Config): Engine {
  const { name, command, env, tool, typescript } = hosting;
  const { disk } = project;
  const connection = new Connection({
    name,
    command,
    env,
    cwd: dirname(command.at(-1) ?? ''),
    channel: 'ipc',
  });
  /** The texts that the tool has, whether it was sent them or reads them from the disk. */
  const known = new Map<string, string | undefined>();
  for (const path of project.program(first).keys()) known.set(path, disk.saved(path));

  function takeChanges(config: Config): HostRequest['changes'] {
    const paths = [...known.keys(), ...project.program(config).keys(), ...disk.overlay.keys()];
    return paths.flatMap((path) => {
      const text = disk.read(path);
      const changes = changeOf(path, known.get(path), text);
      known.set(path, text);
      return changes.map((change) => ({ ...change, text }));
    });
  }

  return {
    async check(config, files) {
      const request: HostRequest = {
        setup: { tool, typescript, tsconfig: config.path },
        changes: takeChanges(config),
        files,
      };
      const lists = await connection.request<ServerDiagnostic[][]>('check', request);
      return files.flatMap((file, index) => errorsAmong(file, lists[index] ?? []));
    },
    close: () => connection.close(),
  };
}
