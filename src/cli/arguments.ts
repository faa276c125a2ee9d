import { messageOf, UsageError } from '../io/errors.ts';
import { didYouMean } from '../io/text.ts';
import type { Call, Command, Options } from './command.ts';

export const optionsOf = (command: Command): Options => ({
  ...command.options,
  json: { help: 'Print JSON' },
  help: { help: 'Show this help' },
});

function checkCount(command: Command, given: string[]): void {
  const declared = command.args?.match(/<[^>]+>|\[[^\]]+\]/g) ?? [];
  const missing = declared.filter((arg) => arg.startsWith('<'))[given.length];
  if (missing) throw new UsageError(`${missing} is missing.`);
  if (given.length > declared.length && !command.args?.includes('...')) {
    throw new UsageError(
      `Unexpected argument "${given[declared.length]}". Quote text that has spaces.`,
    );
  }
}

export function parseArguments(command: Command, words: string[]): Pick<Call, 'args' | 'options'> {
  // node:util takes milliseconds to load, which the commonest calls can do without.
  if (words.every((word) => word === '--json' || !word.startsWith('-'))) {
    const args = words.filter((word) => word !== '--json');
    checkCount(command, args);
    return { args, options: args.length < words.length ? { json: true } : {} };
  }
  const { parseArgs } = process.getBuiltinModule('node:util');
  const declared = Object.entries(optionsOf(command));
  const options = Object.fromEntries(
    declared.map(([name, { value, choices, repeatable }]) => [
      name,
      {
        type: value || choices ? ('string' as const) : ('boolean' as const),
        multiple: repeatable ?? false,
      },
    ]),
  );
  const config = { args: words, options, allowPositionals: true };
  for (const token of parseArgs({ ...config, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option' || Object.hasOwn(options, token.name)) continue;
    const flags = declared.map(([name]) => `--${name}`);
    throw new UsageError(`Unknown option ${token.rawName}.${didYouMean(token.rawName, flags)}`);
  }
  try {
    const { values, positionals } = parseArgs(config);
    for (const [name, { choices }] of declared) {
      const wrong = [values[name] ?? []]
        .flat()
        .find((value) => choices && !choices.includes(String(value)));
      if (wrong !== undefined)
        throw new UsageError(`--${name} must be one of ${choices?.join(', ')} (was "${wrong}").`);
    }
    checkCount(command, positionals);
    return { args: positionals, options: values as Call['options'] };
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

/** The value of an option that counts something. */
export function wholeNumber(flag: string, value: string | undefined): number | undefined {
  if (value === undefined) return undefined;
  if (!/^[1-9]\d{0,5}$/.test(value))
    throw new UsageError(`${flag} must be a whole number from 1 (was "${value}").`);
  return Number(value);
}
