import { builtins } from './builtins.ts';
import { folderPrograms } from './folders.ts';
import { printingPrograms } from './printing.ts';
import type { Program, Shell } from './shell.ts';
import { ended, type State, UNKNOWN } from './state.ts';
import { runOpaque, wrappers } from './wrappers.ts';

const onlyReads: Program = (_, state) => [ended(state, 'unknown', UNKNOWN)];
const READERS = 'ls grep rg head tail wc sort uniq cut tr date sleep diff jq whoami wait'.split(
  ' ',
);

const programs = new Map<string, Program>([
  ...READERS.map((name) => [name, onlyReads] as const),
  ...Object.entries({ ...builtins, ...folderPrograms, ...printingPrograms, ...wrappers }),
]);

/** How a program is followed where no observer has its own way. */
export const usualProgram = (name: string): Program =>
  programs.get(name) ?? ((_, state) => runOpaque(state));

export function runProgram([path, ...args]: string[], state: State, shell: Shell): State[] {
  if (path === undefined) return [ended(state, 'ok')];
  const file = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  const name = file.replace(/\.(exe|cmd)$/i, '').toLowerCase();
  return (shell.programFor(name) ?? usualProgram(name))(args, state, shell);
}
