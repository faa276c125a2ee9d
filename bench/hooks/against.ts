import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pluginRoot } from '../../scripts/playground.ts';
import { columns } from '../../src/cli/help.ts';
import { hooksFor, type Wiring } from '../../src/client/wiring.ts';
import { shellQuote } from '../../src/io/text.ts';
import { median } from '../checkers/measure.ts';
import { type Case, timeRounds } from './measure.ts';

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

/** The same again in one round, in a conversation of its own. */
const laterTwin = (each: Case): Case => ({ ...each, input: (round) => each.input(round + 1000) });

const ROUNDS = 61;

/** Times each case beside the same in another checkout of the plugin, such as the last release. */
export function printAgainst(checkout: string, cases: Case[]): void {
  const rows = cases.map((each) => {
    const [theirs, ours] = [
      runBy(resolve(checkout), each, 'theirs'),
      runBy(pluginRoot, each, 'ours'),
    ];
    // In this order, neither gains by going first or second.
    const rounds = timeRounds([theirs, ours, laterTwin(ours), laterTwin(theirs)], ROUNDS);
    const ratios = rounds.map(([a = 1, b = 0, c = 0, d = 1]) => (b + c) / (a + d));
    return [each.name, `${median(ratios).toFixed(2)}×`];
  });
  console.log(columns([['Case', 'To the other checkout'], ...rows]));
}
