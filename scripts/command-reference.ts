import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from '../src/cli/command.ts';
import { usageOf } from '../src/cli/help.ts';
import { loadCommands } from '../src/cli/registry.ts';
import { readFrontMatter } from '../src/client/front-matter.ts';
import { pluginRoot } from './playground.ts';

const row = (...cells: string[]): string =>
  `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;

/** What a newcomer needs, in the order in which they meet it. */
const MAIN_COMMANDS = ['go', 'debug', 'review', 'status', 'publish', 'land'];
const MAIN_CALLS = ['next', 'task done', 'approve', 'status', 'verify', 'rescue restore', 'doctor'];

const table = (head: string[], rows: string[]): string =>
  [row(...head), row(...head.map(() => '---')), ...rows].join('\n');

const slashNames = (): string[] =>
  readdirSync(join(pluginRoot, 'commands'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.md'))
    .map((file) => file.slice(0, -'.md'.length).replace(/[\\/]/, ':'))
    .sort();

function slashRow(name: string): string {
  const file = join(pluginRoot, 'commands', `${name.replace(':', '/')}.md`);
  const { description, 'argument-hint': hint } = readFrontMatter(readFileSync(file, 'utf8')).data;
  return row(`\`/workflow:${name}\``, hint ? `\`${hint}\`` : '', String(description));
}

function slashTables(): string {
  const tableOf = (names: string[]) =>
    table(['Command', 'Arguments', 'Purpose'], names.map(slashRow));
  const others = slashNames().filter((name) => !MAIN_COMMANDS.includes(name));
  const under = (prefix: string) => others.filter((name) => name.startsWith(prefix));
  return [
    tableOf(MAIN_COMMANDS),
    '### One step at a time',
    tableOf(others.filter((name) => !name.includes(':'))),
    "### OpenSpec's twins",
    tableOf(under('openspec:')),
    "### The skill factory's steps",
    'Ask for a new skill in plain words, and the [factory](authoring.md) takes these in order.',
    tableOf(under('skill:')),
  ].join('\n\n');
}

function cliRow(command: Command): string {
  const flags = Object.keys(command.options ?? {}).map((name) => `\`--${name}\``);
  return row(`\`${usageOf(command)}\``, flags.join(' '), command.summary.replaceAll('<', '&lt;'));
}

function cliTables(commands: Command[]): string {
  const tableOf = (some: Command[]) => table(['Call', 'Options', 'Purpose'], some.map(cliRow));
  const main = MAIN_CALLS.flatMap((wanted) => commands.filter(({ name }) => name === wanted));
  const others = commands.filter((command) => !main.includes(command));
  return [tableOf(main), '### All other calls', tableOf(others)].join('\n\n');
}

/** docs/commands.md, from the commands' own descriptions. */
export const commandReference = async (): Promise<string> => `<!-- Written by npm run generate. -->
# Commands and CLI

## Slash commands

\`/workflow:go\` is the one to know. It, \`implement\`, \`continue\` and \`openspec:apply\` share more flags than their hints show;
[this guide](../skills/planning/references/implement.md) lists them all.

${slashTables()}

## CLI

Every call takes \`--help\`, which explains its options, and \`--json\`. It works from any subfolder, and colour obeys
\`NO_COLOR\`. The exit code is 0 when all is fine, 1 for a finding or refusal, and 2 for wrong usage. With \`--json\`, a
refusal is \`{"error": "…"}\`.

${cliTables(await loadCommands())}

### Status as JSON

\`status\` and \`work\` print this with \`--json\`, and \`list\` prints \`{"work": […]}\` of the same:

| Field | Holds |
| --- | --- |
| \`name\`, \`layout\`, \`path\`, \`active\`, \`updated\` | Which work it is |
| \`status\` | \`draft\`, \`planned\`, \`in-progress\`, \`blocked\`, \`complete\` or \`archived\` |
| \`tasks\` | \`total\`, \`done\`, \`proven\`, \`checked\`, \`stale\`, \`docs\`, \`blocked\`. Any other done task is unproven. |
| \`gates\` | \`total\`, \`done\` |
| \`next\` | \`id\`, \`text\` and \`check\` of the first task that is ready, or null |
| \`caveats\` | What was \`skipped\`, \`alreadyFailing\` or \`excused\` |
| \`findings\` | The [findings](proof.md#findings) of its tasks and gates |
| \`phases\`, \`problems\` | Progress by phase, and anything that could not be read |
`;
