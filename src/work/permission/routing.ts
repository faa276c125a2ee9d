import { join } from 'node:path';
import { isFile, realPath } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import type { Memory } from '../../io/memory.ts';
import { pathFolders } from '../../io/program.ts';
import { shellQuote } from '../../io/text.ts';

const TOPIC = 'routed';

const ownProgram = (host: Host): string => join(host.pluginRoot, 'bin', 'workflow');

/** Another program of our name that the shell would find first. */
export function namesake(host: Host): string | undefined {
  const found = pathFolders(host.env)
    .map((folder) => join(folder, 'workflow'))
    .find(isFile);
  return found && realPath(found) !== realPath(ownProgram(host)) ? found : undefined;
}

/**
 * A shell function that sends our calls to our CLI, and all others to whatever is on PATH.
 * It is not exported, so the user's scripts never see it.
 */
export function routingFunction(host: Host, nouns: string[]): string {
  const ours = `${nouns.join('|')}) ${shellQuote(ownProgram(host))} "$@"`;
  return `function workflow { case "\${1-}" in ${ours} ;; *) command workflow "$@" ;; esac; }\n`;
}

export const noteRouted = (memory: Memory): void => memory.set(TOPIC, true);

/** Whether `workflow <noun>` in this conversation's shell is sure to be ours. */
export const reachesUs = (host: Host, memory: Memory): boolean =>
  memory.last(TOPIC) === true || !namesake(host);
