import { readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { type Command, forEachChild, parse, type SyntaxNode, type Word } from 'unbash';
import { statOf } from '../../io/files.ts';
import type { Roots } from '../roots.ts';
import type { Problem } from './finding.ts';

const ROOT = /^\$\{?CLAUDE_(PLUGIN_ROOT|PROJECT_DIR)\}?(?=\/|$)/;
const HOME = /^(?:~|\$\{?HOME\}?)(?=\/)/;
const INTERPRETER = /^(.*\/)?((ba|z)?sh|node|bun|deno|tsx|uv|python[\d.]*|ruby|perl|pwsh|source|\.)$/;
const MAX_COMMAND = 20_000;

function commandsIn(node: SyntaxNode, found: Command[] = []): Command[] {
  if (node.type === 'Command') found.push(node);
  else forEachChild(node, (child) => commandsIn(child, found));
  return found;
}

const wordsOf = (command: Command): Word[] =>
  command.name ? [command.name, ...command.args.filter((arg) => arg.type === 'Word')] : [];

function* unquotedRoots(source: string, words: Word[]): Generator<Problem> {
  for (const word of words) {
    const part = word.parts?.find(({ type, text }) => type.endsWith('Expansion') && ROOT.test(text));
    if (!part) continue;
    const { pos, end, text } = /^[\w${}/.-]+$/.test(word.text) ? word : part;
    yield {
      description: `${part.text} is not quoted, so the hook breaks under a path with a space.`,
      advice: part.text.includes('PROJECT_DIR'),
      corrected: `${source.slice(0, pos)}"${text}"${source.slice(end)}`,
      propose: `Write "${text}" in double quotes.`,
    };
  }
}

function scriptProblem([program = '', ...args]: string[], roots: Roots): Problem | undefined {
  const isDirect = !INTERPRETER.test(program);
  const written = isDirect ? program : args.find((arg) => !arg.startsWith('-') && arg !== 'run');
  if (written === undefined) return undefined;
  const [variable = '', name] = ROOT.exec(written) ?? HOME.exec(written) ?? [];
  const path = written.slice(variable.length);
  const isInline = !isDirect && args.slice(0, args.indexOf(written)).some((arg) => /^(-\w*[cemp]|--eval)$/.test(arg));
  if (isInline || !path.includes('/') || /[$*`~]/.test(path) || (!variable && isAbsolute(path))) return undefined;

  if (!variable && roots.plugin) {
    if (!statOf(join(roots.plugin, path))) return undefined;
    const description = `${path} is looked for in the user's project, not in the plugin.`;
    return { description, propose: `Write "\${CLAUDE_PLUGIN_ROOT}/${path.replace(/^\.\//, '')}".` };
  }
  const base = name === 'PLUGIN_ROOT' ? roots.plugin : HOME.test(written) ? roots.home : roots.project;
  if (!base) return undefined;
  const file = join(base, path);
  const stats = statOf(file);
  if (!stats) {
    const advice = /(^|\/)(node_modules|\.venv)\//.test(path);
    return { description: `The script ${written} is missing.`, advice, propose: 'Correct the path or add the script.' };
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
export function commandProblems(command: string, args: string[] | undefined, roots: Roots): Problem[] {
  if (args) return [scriptProblem([command, ...args], roots) ?? []].flat();
  if (command.length > MAX_COMMAND) {
    return [
      { description: `The command is over the limit of ${MAX_COMMAND} characters.`, propose: 'Move it to a script.' },
    ];
  }
  const commands = commandsIn(parse(command)).map(wordsOf);
  // After a test or a change of folder, a script that is not there may be expected.
  const isGuarded = commands.some(([name]) => /^(cd|test|\[)$/.test(name?.value ?? '')) || command.includes('[[');
  const scripts = isGuarded ? [] : commands.map((words) => words.map(({ value }) => value));
  return [...unquotedRoots(command, commands.flat()), ...scripts.flatMap((words) => scriptProblem(words, roots) ?? [])];
}
