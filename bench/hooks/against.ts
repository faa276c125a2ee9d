import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pluginRoot } from '../../scripts/playground.ts';
import { columns } from '../../src/cli/help.ts';
import { hooksFor, type Wiring } from '../../src/client/wiring.ts';
import { shellQuote } from '../../src/io/text.ts';
import { type Case, measure } from './measure.ts';

/** The case as the plugin in `root` runs it, with a data folder of its own. */
function runBy(root: string, each: Case, dataName: string): Case {
  const wiring: Wiring = JSON.parse(readFileSync(join(root, 'hooks/hooks.json'), 'utf8')).hooks;
  const event = each.input(0);
  const command = event
    ? hooksFor(wiring, JSON.parse(event))[0]?.command
    : each.command.replace(pluginRoot, root);
  const data = join(each.ground.home, dataName);
  const settings = `CLAUDE_PLUGIN_ROOT=${shellQuote(root)} CLAUDE_PLUGIN_DATA=${shellQuote(data)}`;
  return { ...each, command: `export ${settings}; ${command}` };
}

/** Times each case beside the same in another checkout of the plugin, such as the last release. */
export function printAgainst(checkout: string, cases: Case[]): void {
  const pairs = cases.flatMap((each) => [
    runBy(resolve(checkout), each, 'theirs'),
    runBy(pluginRoot, each, 'ours'),
  ]);
  const medians = measure(pairs).map(({ median }) => median);
  const rows = cases.map(({ name }, at) => {
    const [theirs = 1, ours = 0] = medians.slice(2 * at);
    return [
      name,
      `${theirs.toFixed(1)} ms`,
      `${ours.toFixed(1)} ms`,
      `${(ours / theirs).toFixed(2)}×`,
    ];
  });
  console.log(columns([['Case', 'The other checkout', 'This one', 'Ratio'], ...rows]));
}
