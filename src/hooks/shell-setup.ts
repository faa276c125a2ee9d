import { appendFileSync } from 'node:fs';
import type { SessionStartEvent } from '../../types/hooks.ts';
import { nouns } from '../cli/registry.ts';
import { dyldCarrier } from '../io/dyld.ts';
import { shellQuote } from '../io/text.ts';
import { namesake, noteRouted, routingFunction } from '../work/permission/routing.ts';
import type { Job } from './runtime/job.ts';

/** The client runs this file before each command of its Bash tool. */
export const prepareShell: Job<SessionStartEvent> = {
  name: "Preparing the conversation's shell",
  run(_, { host, memory }) {
    const file = host.env.CLAUDE_ENV_FILE;
    if (!file) return undefined;
    // The Bash tool is told neither folder, and the CLI needs the same ones as the hooks.
    const [data, project] = [host.dataDir, host.projectDir].map(shellQuote);
    const folders = `export WORKFLOW_DATA=${data} WORKFLOW_PROJECT=${project}\n`;
    appendFileSync(file, folders + dyldCarrier() + routingFunction(host, nouns));
    noteRouted(memory);
    return namesake(host)
      ? { context: "The user's own program named workflow runs as `command workflow`." }
      : undefined;
  },
};
