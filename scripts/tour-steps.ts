import { join } from 'node:path';
import { type Playground, pluginRoot } from './playground.ts';

export function show(title: string, text: string | undefined): void {
  if (!text) throw new Error(`Nothing came of this step: ${title}`);
  console.log(`\n${title}\n${text.trim().replace(/^/gm, '  | ')}`);
}

/** The real CLI, as a function that returns all that it printed. */
export function workflowIn(ground: Playground): (...args: string[]) => string {
  return (...args) => {
    const { stdout, stderr } = ground.run('sh', [join(pluginRoot, 'bin/workflow'), ...args]);
    return stdout + stderr;
  };
}
