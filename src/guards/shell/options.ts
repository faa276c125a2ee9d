export interface Arguments {
  /** By long name, in the order last given. A switch has the value ''. `--no-x` replaces `x` with `no-x`. */
  options: Map<string, string>;
  words: string[];
  /** How many of the words came before `--`, when there is one. */
  dashesAt?: number;
}

interface Declared {
  name: string;
  letter?: string;
  takes?: string;
}

function declare(spec: string): Declared[] {
  return spec.split(/\s+/).map((entry) => {
    const [, letter, name = '', takes] = /^(?:(\w)\|)?([\w-]*)([=?])?$/.exec(entry) ?? [];
    return { name, letter: letter ?? (name.length === 1 ? name : undefined), takes };
  });
}

function findLong(given: string, declared: Declared[]): Declared {
  const candidates = declared.filter(({ name }) => name.length > 1 && name.startsWith(given));
  const exact = candidates.find(({ name }) => name === given);
  const found = exact ?? (candidates.length === 1 ? candidates[0] : undefined);
  if (found) return found;
  return {
    name: given.startsWith('no-') ? `no-${findLong(given.slice(3), declared).name}` : given,
  };
}

/**
 * Reads arguments as git and getopt do: bundled letters, attached values, abbreviations and `--no-`.
 * `spec` lists options such as `q|quiet m|message= S|gpg-sign?`: `=` takes a value, and `?` only an attached one.
 * Any other option is a switch. With `optionsFirst`, the first word ends the options.
 */
export function readArguments(
  args: string[],
  spec: string,
  { optionsFirst = false } = {},
): Arguments {
  const declared = args.some((arg) => arg.startsWith('-')) ? declare(spec) : [];
  const options = new Map<string, string>();
  const words: string[] = [];
  let index = 0;
  const set = ({ name, takes }: Declared, attached: string | undefined) => {
    options.delete(name);
    options.delete(name.startsWith('no-') ? name.slice(3) : `no-${name}`);
    options.set(name, attached ?? (takes === '=' ? (args[++index] ?? '') : ''));
  };

  for (; index < args.length; index++) {
    const arg = args[index] ?? '';
    if (arg === '--')
      return { options, words: words.concat(args.slice(index + 1)), dashesAt: words.length };
    if (arg.startsWith('--')) {
      const [, name = '', attached] = /^--(?:no-no-)*([^=]*)(?:=(.*))?$/s.exec(arg) ?? [];
      set(findLong(name, declared), attached);
    } else if (arg.startsWith('-') && arg !== '-') {
      for (let at = 1; at < arg.length; at++) {
        const option = declared.find(({ letter }) => letter === arg[at]) ?? {
          name: arg.charAt(at),
        };
        set(option, (option.takes && arg.slice(at + 1)) || undefined);
        if (option.takes) break;
      }
    } else if (optionsFirst) return { options, words: args.slice(index) };
    else words.push(arg);
  }
  return { options, words };
}

export const hasAny = ({ options }: Arguments, names: string): boolean =>
  names.split(' ').some((name) => options.has(name));
