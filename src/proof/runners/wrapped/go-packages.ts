import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { realPath } from '../../../io/files.ts';
import { runProgram } from '../../../io/program.ts';
import type { Call } from './wrapper.ts';

export interface GoPackage {
  path: string;
  folder: string;
  files: string[];
  tests: Map<string, { file: string; line: number }>;
}

/** `go test`'s command line. Each flag is one word, with its value after `=`. */
export interface GoCommand {
  /** `-C folder`, which must come first. */
  start: string[];
  flags: string[];
  packages: string[];
  /** From the first flag that only the test binary knows. */
  rest: string[];
}

const WITH_VALUE =
  /^(C|asmflags|bench|benchtime|\w+profile(rate|fraction)?|buildmode|compiler|count|covermode|coverpkg|cpu|exec|fuzz|fuzz\w*time|gccgoflags|gcflags|installsuffix|ldflags|list|mod|modfile|o|outputdir|overlay|p|parallel|pgo|pkgdir|run|shuffle|skip|tags|timeout|toolexec|trace|vet)$/;
const SWITCH =
  /^(a|asan|benchmem|buildvcs|c|cover|failfast|fullpath|json|linkshared|modcacherw|msan|n|race|short|trimpath|v|work|x)$/;
const TEST_FUNCTION = /^func ((?:Test|Example|Fuzz)(?!\p{Ll})[\p{L}\p{N}_]*)\(/u;

export function parseGoCommand(args: string[]): GoCommand {
  const words = args.toSpliced(args.indexOf('test'), 1);
  const command: GoCommand = { start: [], flags: [], packages: [], rest: [] };
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, name, value] = /^--?(?:test\.)?([^=]*)(=.*)?$/s.exec(word) ?? [];
    if (name === undefined) command.packages.push(word);
    else if (SWITCH.test(name)) command.flags.push(`-${name}${value ?? ''}`);
    else if (!WITH_VALUE.test(name)) command.rest = [word, ...words.splice(0)];
    else command[name === 'C' ? 'start' : 'flags'].push(`-${name}${value ?? `=${words.shift()}`}`);
  }
  return command;
}

function testsIn(file: string) {
  return readFileSync(file, 'utf8')
    .split('\n')
    .flatMap((text, at) => {
      const name = TEST_FUNCTION.exec(text)?.[1];
      return name && name !== 'TestMain' ? [[name, { file, line: at + 1 }] as const] : [];
    });
}

/** The packages that the command selects, with the test files that its build tags let in. */
export function listPackages(call: Call, { start, flags, packages }: GoCommand): GoPackage[] {
  const building = flags.filter((flag) => /^-(tags|mod|modfile|overlay|race)\b/.test(flag));
  const format =
    '{{.ImportPath}}\t{{.Dir}}{{range .TestGoFiles}}\t{{.}}{{end}}{{range .XTestGoFiles}}\t{{.}}{{end}}';
  const args = ['list', ...start, '-e', '-f', format, ...building, ...packages];
  const program = resolve(call.cwd, call.program);
  const lines = runProgram(program, args, call).stdout.split('\n').filter(Boolean);
  return lines.map((line) => {
    const [path = '', folder = '', ...names] = line.split('\t');
    const files = names.map((name) => realPath(join(folder, name)));
    return { path, folder, files, tests: new Map(files.flatMap(testsIn)) };
  });
}

/** The tests of these files. Undefined when one has none, or has a suite's, which others start. */
export function testsOfFiles({ tests }: GoPackage, files: string[]): string[] | undefined {
  const own = [...tests].filter(([, { file }]) => files.includes(file));
  const standsAlone = (file: string) =>
    own.some(([, test]) => test.file === file) &&
    !/^func \(.*\) Test|^var _ = /m.test(readFileSync(file, 'utf8'));
  return files.every(standsAlone) ? own.map(([name]) => name) : undefined;
}
