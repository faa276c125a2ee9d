import { join } from 'node:path';
import { UsageError } from '../io/errors.ts';
import { readText } from '../io/files.ts';
import { didYouMean } from '../io/text.ts';
import { optionsOf, parseArguments } from './arguments.ts';
import type { Call, Command, Outcome } from './command.ts';
import { helpFor, overview, usageOf } from './help.ts';
import { loadCommands, nouns } from './registry.ts';

const described = (command: Command) => ({
  usage: usageOf(command),
  summary: command.summary,
  options: optionsOf(command),
});

const listing = (commands: Command[]): Outcome => ({
  json: { commands: commands.map(described) },
  text: overview(commands),
});

/** The words before `--`, after which everything is text. */
export const flagsIn = (words: string[]): string[] =>
  words.includes('--') ? words.slice(0, words.indexOf('--')) : words;

/** The command whose name takes the most of the opening words. */
export function commandFor(words: string[], commands: Command[]): Command | undefined {
  const opens = ({ name }: Command) => name.split(' ').every((part, at) => part === words[at]);
  return commands.filter(opens).sort((a, b) => b.name.length - a.name.length)[0];
}

export type Loader = (noun: string) => Command[] | Promise<Command[]>;

export async function dispatch(
  argv: string[],
  surroundings: Omit<Call, 'args' | 'options'>,
  load: Loader = loadCommands,
): Promise<Outcome> {
  const words = argv[0] === '--json' ? argv.slice(1) : argv;
  const wantsHelp = flagsIn(words).some((word) => word === '--help' || word === '-h');
  const [noun, verb] = words;
  if (noun === '--version') {
    const { version } = JSON.parse(
      readText(join(surroundings.host.pluginRoot, 'package.json')) ?? '{}',
    );
    return { json: { version }, text: version };
  }
  if (!noun || noun === 'help' || (wantsHelp && noun.startsWith('-')))
    return listing(await loadCommands());
  if (!nouns.includes(noun))
    throw new UsageError(
      `Unknown command "${noun}".${didYouMean(noun, nouns)} See workflow --help.`,
    );

  const commands = await load(noun);
  const command = commandFor(words, commands);
  if (!command) {
    if (wantsHelp) return listing(commands);
    const verbs = commands.map(({ name }) => name.slice(noun.length + 1));
    throw new UsageError(
      `workflow ${noun} takes one of: ${verbs.join(', ')}.${didYouMean(verb ?? '', verbs)}`,
    );
  }
  if (wantsHelp) return { json: described(command), text: helpFor(command) };
  try {
    return await command.run({
      ...surroundings,
      ...parseArguments(command, words.slice(command.name.split(' ').length)),
    });
  } catch (error) {
    throw error instanceof UsageError
      ? new UsageError(`${error.message}\nUsage: ${usageOf(command)} (see --help)`)
      : error;
  }
}
