import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from '../src/cli/command.ts';
import { usageOf } from '../src/cli/help.ts';
import { loadCommands } from '../src/cli/registry.ts';
import { readFrontMatter } from '../src/client/front-matter.ts';
import { pluginRoot } from './playground.ts';

const row = (...cells: string[]): string =>
  `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;

function slashRows(): string[] {
  const folder = join(pluginRoot, 'commands');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.md'),
  );
  const nested = (file: string) => Number(/[\\/]/.test(file));
  return files
    .sort()
    .sort((a, b) => nested(a) - nested(b))
    .map((file) => {
      const { description, 'argument-hint': hint } = readFrontMatter(
        readFileSync(join(folder, file), 'utf8'),
      ).data;
      return row(
        `\`/workflow:${file.slice(0, -3).replace(/[\\/]/, ':')}\``,
        hint ? `\`${hint}\`` : '',
        String(description),
      );
    });
}

function cliRow(command: Command): string {
  const flags = Object.keys(command.options ?? {}).map((name) => `\`--${name}\``);
  return row(`\`${usageOf(command)}\``, flags.join(' '), command.summary.replaceAll('<', '&lt;'));
}

/** docs/commands.md, from the commands' own descriptions. */
export const commandReference = async (): Promise<string> => `<!-- Written by npm run generate. -->
# Commands and CLI

## Slash commands

\`implement\`, \`continue\` and \`openspec:apply\` share more flags than their hints show;
[this guide](../skills/planning/references/implement.md) lists them all.

${[row('Command', 'Arguments', 'Purpose'), row('---', '---', '---'), ...slashRows()].join('\n')}

## CLI

Every call takes \`--help\`, which explains its options, and \`--json\`. It works from any subfolder, and colour obeys
\`NO_COLOR\`. The exit code is 0 when all is fine, 1 for a finding or refusal, and 2 for wrong usage. With \`--json\`, a
refusal is \`{"error": "…"}\`.

${[row('Call', 'Options', 'Purpose'), row('---', '---', '---'), ...(await loadCommands()).map(cliRow)].join('\n')}

\`status\` and \`work\` print this with \`--json\`, and \`list\` prints \`{"work": […]}\` of the same:

| Field | Holds |
| --- | --- |
| \`name\`, \`layout\`, \`path\`, \`active\`, \`updated\` | Which work it is |
| \`status\` | \`draft\`, \`planned\`, \`in-progress\`, \`blocked\`, \`complete\` or \`archived\` |
| \`tasks\` | \`total\`, \`done\`, \`proven\`, \`stale\`, \`blocked\`. Done tasks that are neither proven nor stale are unproven. |
| \`gates\` | \`total\`, \`done\` |
| \`next\` | \`id\`, \`text\` and \`check\` of the first task that is ready, or null |
| \`phases\`, \`problems\` | Progress by phase, and anything that could not be read |
`;
