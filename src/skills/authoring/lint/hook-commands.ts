import { readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { type Command, forEachChild, parse, type SyntaxNode, type Word } from 'unbash';
import { statOf } from '../../../io/files.ts';
import type { Roots } from '../roots.ts';
import type { Problem } from './finding.ts';

const ROOT = /^\$\{?CLAUDE_(PLUGIN_ROOT|PROJECT_DIR)\}?(?=\/|$)/;
const HOME = /^(?:~|\$\{?HOME\}?)(?=\/)/;
const INTERPRETER =
  /^(.*\/)?((ba|z)?sh|node|npx|bunx?|deno|tsx|uv|python[\d.]*|ruby|perl|pwsh|source|\.)$/;
const SCRIPT = /\.((ba|z)?sh|[cm]?[jt]s|py|rb|pl|ps1)$/;
const FILE_TEST = /(\btest|\[)\s+(!\s+)?-[defrsx]\s/;
const MAX_COMMAND = 20_000;

function commandsIn(node: SyntaxNode, found: Command[] = []): Command[] {
  if (node.type === 'Command') found.push(node);
  forEachChild(node, (child) => commandsIn(child, found));
  return found;
}

const wordsOf = (command: Command): Word[] =>
  command.name ? [command.name, ...command.args.filter((arg) => arg.type === 'Word')] : [];

function* quotingProblems(source: string, words: Word[]): Generator<Problem> {
  // The positions of a word in backticks do not count the escapes around it.
  const replacing = ({ pos, end, text }: Pick<Word, 'pos' | 'end' | 'text'>, quoted: string) => ({
    corrected:
      source.slice(pos, end) === text
        ? source.slice(0, pos) + quoted + source.slice(end)
        : undefined,
    propose: `Write ${quoted}, in double quotes.`,
  });
  const script = scriptIn(words.map(({ value }) => value))?.written;
  for (const word of words) {
    const part = word.parts?.find(
      ({ type, text }) => type.endsWith('Expansion') && ROOT.test(text),
    );
    if (part) {
      const bare = /^[\w${}/.-]+$/.test(word.text) ? word : part;
      yield {
        description: `${part.text} is not quoted, so the hook breaks under a path with a space.`,
        advice: part.text.includes('PROJECT_DIR'),
        ...replacing(bare, `"${bare.text}"`),
      };
    } else if (word.value === script && ROOT.test(script) && /^'[\w${}/. -]+'$/.test(word.text)) {
      const description = `${word.text} is not found, since the shell expands nothing in single quotes.`;
      yield { description, ...replacing(word, `"${script}"`) };
    }
  }
}

/** The file that a command runs, itself or through an interpreter. */
function scriptIn(words: string[]): { written: string; isDirect: boolean } | undefined {
  const [program, ...args] = words.slice(
    words.findIndex((word) => !/^(exec|(.*\/)?env|\w+=.*)$/.test(word)),
  );
  if (program === undefined) return undefined;
  if (!INTERPRETER.test(program)) return { written: program, isDirect: true };
  // An option's value may be a path too, so past the first word only a script's ending tells.
  const index = args.findIndex(
    (arg, index) =>
      SCRIPT.test(arg) || (index === 0 && !/(np|bun)x$/.test(program) && arg.includes('/')),
  );
  const inline = program.endsWith('sh') ? /^-\w*c$/ : /^(-\w*[cemp]|--eval)$/;
  const written = args[index];
  return written && !args.slice(0, index).some((arg) => inline.test(arg))
    ? { written, isDirect: false }
    : undefined;
}

function scriptProblem(words: string[], roots: Roots, changesFolder = false): Problem | undefined {
  const { written = '', isDirect = false } = scriptIn(words) ?? {};
  const [variable = '', name] = ROOT.exec(written) ?? HOME.exec(written) ?? [];
  const path = written.slice(variable.length);
  if (!path.includes('/') || /^([-@]|\w+:)|[$*`~]/.test(path)) return undefined;
  if (!variable && isAbsolute(path)) {
    const description = `${path} does not exist on this machine.`;
    return statOf(path)
      ? undefined
      : { description, advice: true, propose: 'Correct the path or install it.' };
  }
  if (!variable && changesFolder) return undefined;
  if (!variable && roots.plugin) {
    if (!statOf(join(roots.plugin, path))) return undefined;
    const description = `${path} is looked for in the user's project, not in the plugin.`;
    return { description, propose: `Write "\${CLAUDE_PLUGIN_ROOT}/${path.replace(/^\.\//, '')}".` };
  }
  const base =
    name === 'PLUGIN_ROOT' ? roots.plugin : HOME.test(written) ? roots.home : roots.project;
  if (!base) return undefined;
  const file = join(base, path);
  const stats = statOf(file);
  if (!stats) {
    const advice = /(^|\/)(node_modules|\.venv)\//.test(path);
    return {
      description: `The script ${written} is missing.`,
      advice,
      propose: 'Correct the path or add the script.',
    };
  }
  if (!isDirect || !stats.isFile() || process.platform === 'win32') return undefined;
  if ((stats.mode & 0o111) === 0) {
    return {
      description: `The script ${written} is not executable.`,
      executable: file,
      propose: 'Run chmod +x on it.',
    };
  }
  if (stats.size > 2 ** 20 || !/^#![^\n]*\r/.test(readFileSync(file, 'latin1'))) return undefined;
  return {
    description: `The script ${written} cannot start: its #! line ends in CRLF.`,
    propose: 'Save it with LF line ends.',
  };
}

/** With `args` the client starts the program itself, so nothing needs quotes. */
export function commandProblems(
  command: string,
  args: string[] | undefined,
  roots: Roots,
): Problem[] {
  if (args) return [scriptProblem([command, ...args], roots) ?? []].flat();
  if (command.length > MAX_COMMAND) {
    return [
      {
        description: `The command is over the limit of ${MAX_COMMAND} characters.`,
        propose: 'Move it to a script.',
      },
    ];
  }
  const commands = commandsIn(parse(command)).map(wordsOf);
  const changesFolder = commands.some(([name]) => name?.value === 'cd');
  // After a test for a file, a script that is not there may be expected.
  const scripts = FILE_TEST.test(command)
    ? []
    : commands.map((words) => words.map(({ value }) => value));
  return [
    ...commands.flatMap((words) => [...quotingProblems(command, words)]),
    ...scripts.flatMap((words) => scriptProblem(words, roots, changesFolder) ?? []),
  ];
}
